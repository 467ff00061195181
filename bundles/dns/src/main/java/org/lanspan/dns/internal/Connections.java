package org.lanspan.dns.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;

/** All the server's streams, and who gives way when there are too many (RFC 7766 §6.2.2, §10). */
final class Connections {
  static final StreamOptions OPTIONS = new StreamOptions(512 * 1024, 10_000);
  static final int MAX_REQUEST_BYTES = 16 * 1024;
  static final int MAX_PER_CLIENT = 128;
  static final int MAX_OF_STRANGERS = 16;
  static final int MAX_WHEN_SHORT = 64;

  /** A client with no more than these is no burden by itself. */
  private static final int FEW = 8;

  /** Clients that are not served count as this one. */
  private static final InetAddress STRANGERS = Addresses.of(new byte[4]);

  final Scheduler clock;
  final Dispatcher dispatcher;
  final Handlers<SessionHandler> sessions = new Handlers<>(SessionHandler::opcode);

  private final Access access;
  private final Shares<InetAddress, Connection> open = new Shares<>();
  private final Shares<Prefix, Connection> bySubnet = new Shares<>();
  private int max = Settings.MAX_CONNECTIONS;
  private long displaced;
  private long rejected;

  Connections(Scheduler clock, Access access, Dispatcher dispatcher) {
    this.clock = clock;
    this.access = access;
    this.dispatcher = dispatcher;
  }

  void configure(Settings settings) {
    max = settings.maxConnections();
  }

  Stream.Handler accept(Stream stream, Transport transport) {
    Access.Visitor visitor = visitor(stream.remote(), stream.local());
    Connection connection = new Connection(this, stream, transport, visitor);
    if (makeRoom(visitor)) {
      open.add(holder(visitor), connection);
      bySubnet.add(subnet(visitor), connection);
    } else {
      rejected++;
      connection.abort("too many connections");
    }
    return connection;
  }

  /** A connection keeps its place until its socket has gone. */
  void release(Connection connection) {
    open.remove(holder(connection.visitor()), connection);
    bySubnet.remove(subnet(connection.visitor()), connection);
  }

  /** Closes the connections of clients that are no longer what they were. */
  void accessChanged() {
    shutDown(c -> !c.visitor().equals(visitor(c.remote(), c.local())));
  }

  void shutDown(Predicate<Connection> which) {
    open.all().stream().filter(which).forEach(Connection::shutDown);
  }

  void report(StatusItem.Builder status) {
    status
        .gauge("connections", open.size())
        .counter("connections_displaced", displaced)
        .counter("connections_rejected", rejected);
  }

  private boolean makeRoom(Access.Visitor visitor) {
    Collection<Connection> own = open.of(holder(visitor));
    boolean withinShare = own.size() < share(visitor);
    boolean cramped = open.size() >= MAX_WHEN_SHORT && clock.isMemoryShort();
    if (withinShare && open.size() < max && !cramped) {
      return true;
    }
    Optional<Connection> victim =
        withinShare && visitor.served() ? victimFor(visitor) : longestIdle(own);
    victim.ifPresent(this::displace);
    if (cramped && victim.isPresent() && open.size() >= MAX_WHEN_SHORT) {
      // One for one would still grow, where TLS takes the place of TCP.
      idleOfTheMost().ifPresent(this::displace);
    }
    return victim.isPresent();
  }

  private void displace(Connection connection) {
    displaced++;
    release(connection);
    connection.abort("its place was needed");
  }

  /**
   * An idle connection of the client or subnet with the most; else one beyond fair shares. Others'
   * are spared, since a connection is idle too between its handshake and its query.
   */
  private Optional<Connection> victimFor(Access.Visitor newcomer) {
    return idleOfTheMost()
        .or(() -> beyondShare(heaviestClient(), open.of(holder(newcomer))))
        .or(() -> beyondShare(bySubnet.largest(), bySubnet.of(subnet(newcomer))));
  }

  private Optional<Connection> idleOfTheMost() {
    return longestIdle(heaviestClient()).or(() -> longestIdle(bySubnet.largest()));
  }

  /** Those of the client with the most, unless it has few and is outside the fullest subnet. */
  private Collection<Connection> heaviestClient() {
    Collection<Connection> largest = open.largest();
    return largest.size() > FEW || bySubnet.largest().containsAll(largest) ? largest : List.of();
  }

  private static Optional<Connection> beyondShare(
      Collection<Connection> theirs, Collection<Connection> own) {
    return theirs.size() > own.size() + 1 ? theirs.stream().findFirst() : Optional.empty();
  }

  /** A forwarder has the whole network behind it. */
  private int share(Access.Visitor visitor) {
    if (!visitor.served()) {
      return MAX_OF_STRANGERS;
    }
    return visitor.forwarder() ? max : MAX_PER_CLIENT;
  }

  private static Optional<Connection> longestIdle(Collection<Connection> connections) {
    return connections.stream()
        .filter(Connection::isIdle)
        .min(Comparator.comparingLong(Connection::activeAt));
  }

  private static Prefix subnet(Access.Visitor visitor) {
    return Prefix.around(holder(visitor));
  }

  private static InetAddress holder(Access.Visitor visitor) {
    return visitor.served() ? visitor.client().address() : STRANGERS;
  }

  private Access.Visitor visitor(InetSocketAddress remote, InetSocketAddress local) {
    return access.visitor(remote.getAddress(), local.getAddress());
  }
}
