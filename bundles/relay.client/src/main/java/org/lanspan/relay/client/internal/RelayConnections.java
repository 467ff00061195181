package org.lanspan.relay.client.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Streams;

/** Keeps one connection to each Discovery Relay that a configured link names (§4). */
final class RelayConnections {
  private final Map<RelayEndpoint, RelayConnection> connections = new LinkedHashMap<>();
  private final Scheduler clock;
  private final RandomGenerator random;
  private final Function<RelayEndpoint, Streams> streams;

  RelayConnections(
      Scheduler clock, RandomGenerator random, Function<RelayEndpoint, Streams> streams) {
    this.clock = clock;
    this.random = random;
    this.streams = streams;
  }

  /** Starts to follow a link. One that is the same as another is down until that one closes. */
  RelayedLink open(String name, RelayEndpoint target, long id) {
    RelayConnection relay =
        connections.computeIfAbsent(
            target, key -> new RelayConnection(clock, random, streams.apply(key), key.endpoint()));
    return new RelayedLink(name, id, clock, relay, random.nextLong());
  }

  void close(RelayedLink link) {
    link.close();
    if (!link.relay.hasLinks()) {
      link.relay.close();
      connections.values().remove(link.relay);
    }
  }

  List<StatusItem> status() {
    return connections.values().stream().map(RelayConnection::status).toList();
  }
}
