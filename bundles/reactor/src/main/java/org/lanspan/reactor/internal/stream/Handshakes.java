package org.lanspan.reactor.internal.stream;

import java.net.InetAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.ClientCounts;

/**
 * Bounds the TLS handshakes under way. The rest wait, and the subnet, then the address, with the
 * fewest under way goes next. While any waits, a peer that has stalled loses its place.
 */
final class Handshakes {
  static final int PLACES = 64;
  static final long STALL_MILLIS = 3000;

  /** One connection's handshake. */
  interface Entrant {
    InetAddress address();

    /** It may begin. */
    void admitted();

    /** When its peer was given the word, or Long.MAX_VALUE while it is this end's turn. */
    long awaitsPeerSince();

    /** It has lost its place. */
    void displaced();
  }

  private final Scheduler clock;
  private final Map<Entrant, Prefix> waiting = new LinkedHashMap<>();
  private final Set<Entrant> underWay = new LinkedHashSet<>();
  private final ClientCounts counts = new ClientCounts();
  private final Deadline patrol;
  private long completed;
  private long failed;
  private long delayed;
  private long displaced;

  Handshakes(Scheduler clock) {
    this.clock = clock;
    patrol = new Deadline(clock, STALL_MILLIS / 6, this::displaceStalled);
  }

  void enter(Entrant entrant) {
    delayed += underWay.size() < PLACES ? 0 : 1;
    waiting.put(entrant, Prefix.around(entrant.address()));
    admit();
  }

  void leave(Entrant entrant, boolean success) {
    completed += success ? 1 : 0;
    failed += success ? 0 : 1;
    waiting.remove(entrant);
    vacate(entrant);
    admit();
  }

  void report(StatusItem.Builder status) {
    status
        .gauge("handshakes", underWay.size() + waiting.size())
        .counter("handshakes_completed", completed)
        .counter("handshakes_failed", failed)
        .counter("handshakes_delayed", delayed)
        .counter("handshakes_displaced", displaced);
  }

  private void admit() {
    while (underWay.size() < PLACES && !waiting.isEmpty()) {
      Entrant next =
          Collections.min(
              waiting.keySet(),
              Comparator.<Entrant>comparingInt(each -> counts.of(waiting.get(each)))
                  .thenComparingInt(each -> counts.of(each.address())));
      waiting.remove(next);
      underWay.add(next);
      counts.add(next.address(), 1);
      next.admitted();
    }
    patrol.waiting(!waiting.isEmpty());
  }

  private void vacate(Entrant entrant) {
    if (underWay.remove(entrant)) {
      counts.add(entrant.address(), -1);
    }
  }

  private void displaceStalled() {
    patrol.waiting(false);
    List<Entrant> stalled =
        underWay.stream()
            .filter(entrant -> entrant.awaitsPeerSince() <= clock.now() - STALL_MILLIS)
            .limit(waiting.size())
            .toList();
    for (Entrant entrant : stalled) {
      displaced++;
      vacate(entrant);
      entrant.displaced();
    }
    admit();
  }
}
