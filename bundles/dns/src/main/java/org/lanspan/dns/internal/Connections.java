package org.lanspan.dns.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Predicate;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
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

  /** Clients that are not served count as this one. */
  private static final InetAddress STRANGERS = Addresses.of(new byte[4]);

  final Scheduler clock;
  final Dispatcher dispatcher;
  final Handlers<SessionHandler> sessions = new Handlers<>(SessionHandler::opcode);

  private final Access access;
  private final Shares<InetAddress, Connection> open = new Shares<>();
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
    } else {
      rejected++;
      connection.abort("too many connections");
    }
    return connection;
  }

  /** A connection keeps its place until its socket has gone. */
  void release(Connection connection) {
    open.remove(holder(connection.visitor()), connection);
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
    if (withinShare && open.size() < max) {
      return true;
    }
    Optional<Connection> victim =
        withinShare && visitor.served() ? victimFor(own) : longestIdle(own);
    victim.ifPresent(
        connection -> {
          displaced++;
          release(connection);
          connection.abort("its place was needed");
        });
    return victim.isPresent();
  }

  /** An idle connection, of the client with the most if it has one; else one beyond fair shares. */
  private Optional<Connection> victimFor(Collection<Connection> own) {
    Collection<Connection> largest = open.largest();
    return longestIdle(largest)
        .or(() -> longestIdle(open.all()))
        .or(
            () ->
                largest.size() > own.size() + 1 ? largest.stream().findFirst() : Optional.empty());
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

  private static InetAddress holder(Access.Visitor visitor) {
    return visitor.served() ? visitor.client().address() : STRANGERS;
  }

  private Access.Visitor visitor(InetSocketAddress remote, InetSocketAddress local) {
    return access.visitor(remote.getAddress(), local.getAddress());
  }
}
