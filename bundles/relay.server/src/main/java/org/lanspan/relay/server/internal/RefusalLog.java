package org.lanspan.relay.server.internal;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs and counts the connections and requests that the relay refuses, without a line for each
 * retry.
 */
final class RefusalLog {
  private static final Logger LOG = LoggerFactory.getLogger(RefusalLog.class);
  private static final long REPEAT_MILLIS = 600_000;
  private static final int MAX_LOGGED = 64;

  private final Scheduler clock;
  private final Map<String, Long> loggedAt = new LinkedHashMap<>();
  private String last = "";
  private long connections;
  private long requests;
  private long unlogged;

  RefusalLog(Scheduler clock) {
    this.clock = clock;
  }

  void connection(InetAddress from, String cause) {
    connections++;
    note("a connection from " + Addresses.text(from) + ": " + cause);
  }

  void request(AllowedClient client, String cause) {
    requests++;
    note("a request of relay_client '" + client.name() + "': " + cause);
  }

  void describe(StatusItem.Builder item) {
    item.counter("connections_refused", connections)
        .counter("requests_refused", requests)
        .counter("refusals_not_logged", unlogged);
    if (!last.isEmpty()) {
      item.fact("last_refused", last);
    }
  }

  private void note(String what) {
    last = what;
    loggedAt.values().removeIf(at -> at + REPEAT_MILLIS <= clock.now());
    // None is forgotten early, or a stranger with many addresses could fill a router's log.
    if (loggedAt.size() < MAX_LOGGED && loggedAt.putIfAbsent(what, clock.now()) == null) {
      LOG.warn("refused {}", what);
    } else {
      unlogged++;
    }
  }
}
