package org.lanspan.relay.server.internal;

import org.lanspan.api.status.StatusItem;

/** Counts one relay client's forwarded, sent and dropped packets, over all its connections. */
final class ClientCounters {
  long forwarded;
  long congested;
  long queriesSent;
  long responsesSent;
  long overBudget;
  long malformed;
  long unsubscribed;
  long displaced;

  void describe(StatusItem.Builder item) {
    item.counter("packets_forwarded", forwarded)
        .counter("queries_sent", queriesSent)
        .counter("responses_sent", responsesSent)
        .counter("dropped_congested", congested)
        .counter("dropped_over_budget", overBudget)
        .counter("dropped_malformed", malformed)
        .counter("dropped_unsubscribed", unsubscribed)
        .counter("connections_displaced", displaced);
  }
}
