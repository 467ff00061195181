package org.lanspan.dns.internal.request;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Query;
import org.lanspan.wire.Names;
import org.xbill.DNS.Type;

/** Keeps the latest DNS queries that got no answer, and the reasons, for {@code status}. */
public final class UnansweredQueries {
  static final int KEPT = 20;

  /** Nothing is turned into text until someone asks. */
  private record Entry(Query query, String reason, long at) {}

  private final Scheduler clock;
  private final Deque<Entry> entries = new ArrayDeque<>();

  public UnansweredQueries(Scheduler clock) {
    this.clock = clock;
  }

  /** Only a repeat, from any client, takes an entry's place: the same question and reason. */
  void add(Query query, String reason) {
    entries.removeIf(
        entry ->
            entry.query().name().equals(query.name())
                && entry.query().type() == query.type()
                && entry.reason().equals(reason));
    if (entries.size() == KEPT) {
      entries.removeLast();
    }
    entries.addFirst(new Entry(query, reason, clock.now()));
  }

  public List<StatusItem> status() {
    return entries.stream()
        .map(
            entry ->
                StatusItem.of("unanswered", Names.text(entry.query().name()))
                    .fact("type", Type.string(entry.query().type()))
                    .fact("client", Addresses.text(entry.query().client().address()))
                    .fact("reason", entry.reason())
                    .gauge("age_seconds", (clock.now() - entry.at()) / 1000)
                    .build())
        .toList();
  }
}
