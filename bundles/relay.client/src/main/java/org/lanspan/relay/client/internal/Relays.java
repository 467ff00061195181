package org.lanspan.relay.client.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Streams;

/** Keeps one connection to each relay that a link names (§4). */
final class Relays {
  private final Map<Target, RelayConnection> connections = new LinkedHashMap<>();
  private final Scheduler clock;
  private final RandomGenerator random;
  private final Function<Target, Streams> streams;

  Relays(Scheduler clock, RandomGenerator random, Function<Target, Streams> streams) {
    this.clock = clock;
    this.random = random;
    this.streams = streams;
  }

  /** Starts to follow a link. One that is the same as another is down until that one closes. */
  RelayedLink open(String name, Target target, long id) {
    RelayConnection relay =
        connections.computeIfAbsent(
            target, key -> new RelayConnection(clock, random, streams.apply(key), key.endpoint()));
    return new RelayedLink(name, id, clock, relay, random.nextLong());
  }

  void close(RelayedLink link) {
    link.close();
    if (!link.relay().hasLinks()) {
      link.relay().close();
      connections.values().remove(link.relay());
    }
  }

  List<StatusItem> status() {
    return connections.values().stream().map(RelayConnection::status).toList();
  }
}
