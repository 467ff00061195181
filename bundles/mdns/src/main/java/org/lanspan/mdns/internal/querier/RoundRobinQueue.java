package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.lanspan.mdns.internal.querier.OpenQuestion.Asker;

/**
 * Queues what waits for a query packet so that clients take turns, and each client's entries are
 * served in order.
 */
final class RoundRobinQueue {
  private final Map<InetAddress, Set<Asker>> byClient = new LinkedHashMap<>();

  void add(Asker asker) {
    byClient.computeIfAbsent(asker.client, client -> new LinkedHashSet<>()).add(asker);
  }

  void remove(Asker asker) {
    byClient.computeIfPresent(
        asker.client, (client, askers) -> askers.remove(asker) && askers.isEmpty() ? null : askers);
  }

  boolean isEmpty() {
    return byClient.isEmpty();
  }

  /** Whose turn it is. Somebody must be waiting. */
  Asker next() {
    return byClient.values().iterator().next().iterator().next();
  }

  /** Sends the client to the back. */
  void served(InetAddress client) {
    Set<Asker> askers = byClient.remove(client);
    if (askers != null) {
      byClient.put(client, askers);
    }
  }
}
