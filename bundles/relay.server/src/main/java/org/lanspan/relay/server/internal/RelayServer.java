package org.lanspan.relay.server.internal;

import static java.util.stream.Collectors.joining;

import java.net.InetAddress;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Stream;
import org.lanspan.common.limit.ClientCounts;
import org.xbill.DNS.Rcode;

/** The Discovery Relay: identifies the clients that connect, and limits their connections. */
final class RelayServer {
  static final int MAX_SESSIONS = 32;
  static final int MAX_SESSIONS_PER_CLIENT = 8;
  static final int MAX_HANDSHAKES = 32;

  /** Time for this bundle's successor to listen, should there be one. */
  private static final long RESTART_DELAY_MILLIS = 500;

  private static final long STAGGER_MILLIS = 100;
  private static final long DISPLACED_DELAY_MILLIS = 60_000;

  final ServedLinks links;
  final RefusalLog refusals;

  private final Scheduler clock;
  private final Set<RelayServerConnection> connections = new LinkedHashSet<>();
  private final Map<String, ClientCounters> counters = new HashMap<>();
  private volatile List<AllowedClient> allowList = List.of();

  RelayServer(Scheduler clock) {
    this.clock = clock;
    refusals = new RefusalLog(clock);
    links =
        new ServedLinks(clock, served -> sessions().forEach(session -> session.report(served.id)));
  }

  /** The client that has both this key and this address (§4). A handshake asks off the loop. */
  AllowedClient identify(Certificate shown, InetAddress address) throws CertificateException {
    List<AllowedClient> holders =
        allowList.stream().filter(client -> client.certificates().pins(shown)).toList();
    if (holders.isEmpty()) {
      throw new CertificateException("its certificate is that of no relay_client");
    }
    for (AllowedClient holder : holders) {
      if (holder.mayComeFrom(address)) {
        return holder;
      }
    }
    throw new CertificateException(
        "its certificate is that of relay_client '%s', which does not have this address"
            .formatted(holders.get(0).name()));
  }

  void setClients(List<AllowedClient> clients) {
    allowList = List.copyOf(clients);
    counters.keySet().retainAll(clients.stream().map(AllowedClient::name).toList());
    List.copyOf(connections).forEach(RelayServerConnection::reauthorize);
  }

  void setLinkIds(Map<String, Long> idsByName) {
    links.setIds(idsByName);
    List.copyOf(connections).forEach(RelayServerConnection::reauthorize);
  }

  /** An unknown address is refused before it can cost a handshake (§4). */
  Stream.Handler accept(Stream stream) {
    RelayServerConnection connection = new RelayServerConnection(this, clock, stream);
    if (allowList.stream().anyMatch(client -> client.mayComeFrom(connection.address()))) {
      connections.add(connection);
      limitHandshakes();
    } else {
      connection.refuse("no relay_client has this address");
    }
    return connection;
  }

  /**
   * Begins a session, or gives null if there is no room. A client's dead connections never lock it
   * out: the one that has been silent longest gives way.
   */
  @Nullable RelaySession admit(AllowedClient client, Stream stream) {
    List<RelayServerConnection> own = connectionsOf(client);
    if (own.size() >= MAX_SESSIONS_PER_CLIENT
        || (!own.isEmpty() && sessions().size() >= MAX_SESSIONS)) {
      countersOf(client).displaced++;
      Collections.min(own, Comparator.comparingLong(RelayServerConnection::heardAt))
          .shutDown(Rcode.SERVFAIL, DISPLACED_DELAY_MILLIS, "a newer connection took its place");
    }
    return sessions().size() >= MAX_SESSIONS
        ? null
        : new RelaySession(clock, stream, client, countersOf(client), links, refusals);
  }

  void forget(RelayServerConnection connection) {
    connections.remove(connection);
  }

  /** Closes every connection, each with another Retry Delay (RFC 8490 §6.6.1.1). */
  void close() {
    long delay = RESTART_DELAY_MILLIS;
    for (RelayServerConnection connection : List.copyOf(connections)) {
      connection.shutDown(Rcode.NOERROR, delay, "the relay is stopping");
      delay += STAGGER_MILLIS;
    }
    links.setIds(Map.of());
  }

  List<StatusItem> status() {
    StatusItem.Builder server =
        StatusItem.of("server", "relay").gauge("connections", sessions().size());
    refusals.describe(server);
    if (allowList.isEmpty()) {
      server.problem("nobody may connect: add a relay_client section");
    }
    List<StatusItem> items = new ArrayList<>(List.of(server.build()));
    allowList.forEach(client -> items.add(describe(client)));
    for (ServedLink served : links.all()) {
      items.add(
          StatusItem.of("link", served.name)
              .fact("id", Long.toString(served.id))
              .gauge("relay_subscribers", served.subscriptions.size())
              .build());
    }
    return items;
  }

  private StatusItem describe(AllowedClient client) {
    List<RelayServerConnection> own = connectionsOf(client);
    StatusItem.Builder item =
        StatusItem.of("relay_client", client.name())
            .fact("state", own.isEmpty() ? "absent" : "connected")
            .gauge("connections", own.size());
    if (!own.isEmpty()) {
      item.fact(
          "from",
          own.stream().map(it -> Addresses.text(it.address())).distinct().collect(joining(" ")));
    }
    countersOf(client).describe(item);
    for (String name : client.links()) {
      String problem = links.whyUnusable(name);
      if (!problem.isEmpty()) {
        item.problem("cannot use link '" + name + "': " + problem);
      }
    }
    return item.build();
  }

  /** The address with the most handshakes under way loses its oldest. */
  private void limitHandshakes() {
    List<RelayServerConnection> pending =
        connections.stream().filter(it -> it.session() == null).toList();
    if (pending.size() > MAX_HANDSHAKES) {
      ClientCounts counts = new ClientCounts();
      pending.forEach(it -> counts.add(it.address(), 1));
      Collections.max(pending, Comparator.comparingInt(it -> counts.of(it.address())))
          .refuse("too many handshakes are under way");
    }
  }

  private ClientCounters countersOf(AllowedClient client) {
    return counters.computeIfAbsent(client.name(), name -> new ClientCounters());
  }

  private List<RelaySession> sessions() {
    return connections.stream()
        .map(RelayServerConnection::session)
        .filter(Objects::nonNull)
        .toList();
  }

  private List<RelayServerConnection> connectionsOf(AllowedClient client) {
    return connections.stream().filter(it -> it.isOf(client)).toList();
  }
}
