package org.lanspan.dns.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.common.limit.ClientCounts;
import org.lanspan.common.limit.MemoryBudget;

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

  private final MemoryBudget memory;
  private final Access access;
  private final ClientCounts counts = new ClientCounts();

  /** The oldest first. */
  private final Set<Connection> open = new LinkedHashSet<>();

  private int max = Settings.MAX_CONNECTIONS;
  private long displaced;
  private long rejected;

  Connections(Scheduler clock, MemoryBudget memory, Access access, Dispatcher dispatcher) {
    this.clock = clock;
    this.memory = memory;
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
      open.add(connection);
      counts.add(holder(visitor), 1);
    } else {
      rejected++;
      connection.abort("too many connections");
    }
    return connection;
  }

  /** A connection keeps its place until its socket has gone. */
  void release(Connection connection) {
    if (open.remove(connection)) {
      counts.add(holder(connection.visitor()), -1);
    }
  }

  /** Closes the connections of clients that are no longer what they were. */
  void accessChanged() {
    shutDown(c -> !c.visitor().equals(visitor(c.remote(), c.local())));
  }

  void shutDown(Predicate<Connection> which) {
    List.copyOf(open).stream().filter(which).forEach(Connection::shutDown);
  }

  void report(StatusItem.Builder status) {
    status
        .gauge("connections", open.size())
        .counter("connections_displaced", displaced)
        .counter("connections_rejected", rejected);
  }

  private boolean makeRoom(Access.Visitor visitor) {
    InetAddress newcomer = holder(visitor);
    boolean withinShare = counts.of(newcomer) < share(visitor);
    boolean cramped = open.size() >= MAX_WHEN_SHORT && memory.isShort();
    if (withinShare && open.size() < max && !cramped) {
      return true;
    }
    Optional<Connection> victim =
        withinShare && visitor.served() ? victimFor(newcomer) : longestIdle(heldBy(newcomer));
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
  private Optional<Connection> victimFor(InetAddress newcomer) {
    return idleOfTheMost()
        .or(() -> beyondShare(ofLargestClient(), counts.of(newcomer)))
        .or(() -> beyondShare(ofLargestSubnet(), counts.of(Prefix.around(newcomer))));
  }

  private Optional<Connection> idleOfTheMost() {
    return longestIdle(ofLargestClient()).or(() -> longestIdle(ofLargestSubnet()));
  }

  /** Those of the client with the most, unless it has few and is outside the fullest subnet. */
  private List<Connection> ofLargestClient() {
    InetAddress largest = counts.largestClient();
    boolean burden = counts.of(largest) > FEW || counts.largestSubnet().contains(largest);
    return burden ? heldBy(largest) : List.of();
  }

  private List<Connection> ofLargestSubnet() {
    Prefix largest = counts.largestSubnet();
    return open.stream().filter(c -> largest.contains(holder(c.visitor()))).toList();
  }

  private List<Connection> heldBy(InetAddress holder) {
    return open.stream().filter(c -> holder.equals(holder(c.visitor()))).toList();
  }

  private static Optional<Connection> beyondShare(List<Connection> theirs, int own) {
    return theirs.size() > own + 1 ? theirs.stream().findFirst() : Optional.empty();
  }

  /** A forwarder has the whole network behind it. */
  private int share(Access.Visitor visitor) {
    if (!visitor.served()) {
      return MAX_OF_STRANGERS;
    }
    return visitor.forwarder() ? max : MAX_PER_CLIENT;
  }

  private static Optional<Connection> longestIdle(List<Connection> connections) {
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
