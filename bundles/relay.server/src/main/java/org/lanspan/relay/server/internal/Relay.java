package org.lanspan.relay.server.internal;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import java.net.InetAddress;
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
import org.xbill.DNS.Rcode;

/** The relay's connections, and the limits on them. */
final class Relay {
  static final int MAX_SESSIONS = 32;
  static final int MAX_SESSIONS_PER_CLIENT = 8;
  static final int MAX_HANDSHAKES = 32;

  /** Time for this bundle's successor to listen, should there be one. */
  private static final long RESTART_DELAY_MILLIS = 500;

  private static final long STAGGER_MILLIS = 100;
  private static final long DISPLACED_DELAY_MILLIS = 60_000;

  final LentLinks links;
  final Refusals refusals;

  private final Scheduler clock;
  private final Set<Connection> connections = new LinkedHashSet<>();
  private final Map<String, Traffic> traffic = new HashMap<>();
  private volatile Roster roster = new Roster(List.of());

  Relay(Scheduler clock) {
    this.clock = clock;
    refusals = new Refusals(clock);
    links = new LentLinks(clock, lent -> sessions().forEach(session -> session.report(lent.id)));
  }

  /** Any thread may ask. */
  Roster roster() {
    return roster;
  }

  void setClients(List<Client> clients) {
    roster = new Roster(clients);
    traffic.keySet().retainAll(clients.stream().map(Client::name).toList());
    List.copyOf(connections).forEach(Connection::review);
  }

  void setLinkIds(Map<String, Long> idsByName) {
    links.identify(idsByName);
    List.copyOf(connections).forEach(Connection::review);
  }

  /** A stranger is turned away before it can cost a handshake (§4). */
  Stream.Handler accept(Stream stream) {
    Connection connection = new Connection(this, clock, stream);
    if (roster.allows(connection.address())) {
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
  @Nullable Session admit(Client client, Stream stream) {
    List<Connection> own = connectionsOf(client);
    if (own.size() >= MAX_SESSIONS_PER_CLIENT
        || (!own.isEmpty() && sessions().size() >= MAX_SESSIONS)) {
      trafficOf(client).displaced++;
      Collections.min(own, Comparator.comparingLong(Connection::heardAt))
          .dismiss(Rcode.SERVFAIL, DISPLACED_DELAY_MILLIS, "a newer connection took its place");
    }
    return sessions().size() >= MAX_SESSIONS
        ? null
        : new Session(clock, stream, client, trafficOf(client), links, refusals);
  }

  void forget(Connection connection) {
    connections.remove(connection);
  }

  /** Sends every client away, each to return at another time (RFC 8490 §6.6.1.1). */
  void close() {
    long delay = RESTART_DELAY_MILLIS;
    for (Connection connection : List.copyOf(connections)) {
      connection.dismiss(Rcode.NOERROR, delay, "the relay is stopping");
      delay += STAGGER_MILLIS;
    }
    links.identify(Map.of());
  }

  List<StatusItem> status() {
    StatusItem.Builder server =
        StatusItem.of("server", "relay").gauge("connections", sessions().size());
    refusals.describe(server);
    if (roster.clients().isEmpty()) {
      server.problem("nobody may connect: add a relay_client section");
    }
    List<StatusItem> items = new ArrayList<>(List.of(server.build()));
    roster.clients().forEach(client -> items.add(describe(client)));
    for (LentLink lent : links.all()) {
      items.add(
          StatusItem.of("link", lent.name)
              .fact("id", Long.toString(lent.id))
              .gauge("relay_subscribers", lent.taps.size())
              .build());
    }
    return items;
  }

  private StatusItem describe(Client client) {
    List<Connection> own = connectionsOf(client);
    StatusItem.Builder item =
        StatusItem.of("relay_client", client.name())
            .fact("state", own.isEmpty() ? "absent" : "connected")
            .gauge("connections", own.size());
    if (!own.isEmpty()) {
      item.fact(
          "from",
          own.stream().map(it -> Addresses.text(it.address())).distinct().collect(joining(" ")));
    }
    trafficOf(client).describe(item);
    for (String name : client.links()) {
      String obstacle = links.obstacle(name);
      if (!obstacle.isEmpty()) {
        item.problem("cannot use link '" + name + "': " + obstacle);
      }
    }
    return item.build();
  }

  /** The address with the most handshakes under way loses its oldest. */
  private void limitHandshakes() {
    List<Connection> pending = connections.stream().filter(it -> it.session() == null).toList();
    if (pending.size() > MAX_HANDSHAKES) {
      Map<InetAddress, Long> counts =
          pending.stream().collect(groupingBy(Connection::address, counting()));
      Collections.max(
              pending, Comparator.comparingLong(it -> counts.getOrDefault(it.address(), 0L)))
          .refuse("too many handshakes are under way");
    }
  }

  private Traffic trafficOf(Client client) {
    return traffic.computeIfAbsent(client.name(), name -> new Traffic());
  }

  private List<Session> sessions() {
    return connections.stream().map(Connection::session).filter(Objects::nonNull).toList();
  }

  private List<Connection> connectionsOf(Client client) {
    List<Connection> own = new ArrayList<>();
    for (Connection connection : connections) {
      Session session = connection.session();
      if (session != null && session.client().name().equals(client.name())) {
        own.add(connection);
      }
    }
    return own;
  }
}
