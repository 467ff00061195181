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
 * Limits the TLS handshakes that are under way at once. The rest wait, and the subnet, then the
 * address, with the fewest under way goes next. While any waits, a peer that has stalled loses its
 * place.
 */
final class TlsHandshakeQueue {
  static final int PLACES = 64;
  static final long STALL_MILLIS = 3000;

  /** One connection's handshake. */
  interface Participant {
    InetAddress address();

    /** It may begin. */
    void admitted();

    /** Since when it has waited for its peer, or Long.MAX_VALUE while it is this end's turn. */
    long awaitsPeerSince();

    /** It has lost its place. */
    void displaced();
  }

  private final Scheduler clock;
  private final Map<Participant, Prefix> waiting = new LinkedHashMap<>();
  private final Set<Participant> underWay = new LinkedHashSet<>();
  private final ClientCounts counts = new ClientCounts();
  private final Comparator<Map.Entry<Participant, Prefix>> fewestFirst =
      Comparator.<Map.Entry<Participant, Prefix>>comparingInt(each -> counts.of(each.getValue()))
          .thenComparingInt(each -> counts.of(each.getKey().address()));
  private final WaitTimeout stallCheck;
  private long completed;
  private long failed;
  private long delayed;
  private long displaced;

  TlsHandshakeQueue(Scheduler clock) {
    this.clock = clock;
    stallCheck = new WaitTimeout(clock, STALL_MILLIS / 6, this::displaceStalled);
  }

  void enter(Participant participant) {
    delayed += underWay.size() < PLACES ? 0 : 1;
    waiting.put(participant, Prefix.around(participant.address()));
    admit();
  }

  void leave(Participant participant, boolean success) {
    completed += success ? 1 : 0;
    failed += success ? 0 : 1;
    waiting.remove(participant);
    vacate(participant);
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
      Participant next = Collections.min(waiting.entrySet(), fewestFirst).getKey();
      waiting.remove(next);
      underWay.add(next);
      counts.add(next.address(), 1);
      next.admitted();
    }
    stallCheck.waiting(!waiting.isEmpty());
  }

  private void vacate(Participant participant) {
    if (underWay.remove(participant)) {
      counts.add(participant.address(), -1);
    }
  }

  private void displaceStalled() {
    stallCheck.waiting(false);
    List<Participant> stalled =
        underWay.stream()
            .filter(participant -> participant.awaitsPeerSince() <= clock.now() - STALL_MILLIS)
            .limit(waiting.size())
            .toList();
    for (Participant participant : stalled) {
      displaced++;
      vacate(participant);
      participant.displaced();
    }
    admit();
  }
}
