package org.lanspan.dns.internal.transport;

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
import org.lanspan.dns.internal.access.ClientAccess;
import org.lanspan.dns.internal.access.ClientAccess.Requester;
import org.lanspan.dns.internal.request.HandlersByCode;
import org.lanspan.dns.internal.request.RequestDispatcher;
import org.lanspan.dns.internal.settings.DnsSettings;

/**
 * Holds the DNS server's TCP and TLS connections, and chooses which to close when there are too
 * many (RFC 7766 §6.2.2, §10).
 */
public final class DnsConnectionTable {
  public static final StreamOptions OPTIONS = new StreamOptions(512 * 1024, 10_000);
  static final int MAX_REQUEST_BYTES = 16 * 1024;
  static final int MAX_PER_CLIENT = 128;
  static final int MAX_OF_UNSERVED = 16;
  static final int MAX_WHEN_SHORT = 64;

  /** A client with no more than these loses one only if its subnet has the most. */
  private static final int FEW = 8;

  /** Clients that are not served count as this one. */
  private static final InetAddress UNSERVED = Addresses.of(new byte[4]);

  final Scheduler clock;
  final RequestDispatcher dispatcher;
  public final HandlersByCode<SessionHandler> sessions =
      new HandlersByCode<>(SessionHandler::opcode);

  private final MemoryBudget memory;
  private final ClientAccess access;
  private final ClientCounts counts = new ClientCounts();

  /** The oldest first. */
  private final Set<DnsConnection> open = new LinkedHashSet<>();

  private int max = DnsSettings.MAX_CONNECTIONS;
  private long displaced;
  private long rejected;

  public DnsConnectionTable(
      Scheduler clock, MemoryBudget memory, ClientAccess access, RequestDispatcher dispatcher) {
    this.clock = clock;
    this.memory = memory;
    this.access = access;
    this.dispatcher = dispatcher;
  }

  public void configure(DnsSettings settings) {
    max = settings.maxConnections();
  }

  public Stream.Handler accept(Stream stream, Transport transport) {
    Requester requester = requester(stream.remote(), stream.local());
    DnsConnection connection = new DnsConnection(this, stream, transport, requester);
    if (makeRoom(requester)) {
      open.add(connection);
      counts.add(countedAs(requester), 1);
    } else {
      rejected++;
      connection.abort("too many connections");
    }
    return connection;
  }

  /** A connection keeps its place until its socket has gone. */
  void release(DnsConnection connection) {
    if (open.remove(connection)) {
      counts.add(countedAs(connection.requester), -1);
    }
  }

  /** Closes the connections of clients that are no longer what they were. */
  public void accessChanged() {
    shutDown(c -> !c.requester.equals(requester(c.remote(), c.local())));
  }

  public void shutDown(Predicate<DnsConnection> which) {
    List.copyOf(open).stream().filter(which).forEach(DnsConnection::shutDown);
  }

  public void report(StatusItem.Builder status) {
    status
        .gauge("connections", open.size())
        .counter("connections_displaced", displaced)
        .counter("connections_rejected", rejected);
  }

  private boolean makeRoom(Requester requester) {
    InetAddress newcomer = countedAs(requester);
    boolean withinShare = counts.of(newcomer) < share(requester);
    boolean memoryShort = open.size() >= MAX_WHEN_SHORT && memory.isShort();
    if (withinShare && open.size() < max && !memoryShort) {
      return true;
    }
    Optional<DnsConnection> toClose =
        withinShare && requester.served() ? toCloseFor(newcomer) : longestIdle(heldBy(newcomer));
    toClose.ifPresent(this::displace);
    if (memoryShort && toClose.isPresent() && open.size() >= MAX_WHEN_SHORT) {
      // One for one would still grow, where TLS takes the place of TCP.
      idleOfLargest().ifPresent(this::displace);
    }
    return toClose.isPresent();
  }

  private void displace(DnsConnection connection) {
    displaced++;
    release(connection);
    connection.abort("its place was needed");
  }

  /**
   * An idle connection of the client or subnet with the most; else one beyond fair shares. Others'
   * are spared, since a connection is idle too between its handshake and its query.
   */
  private Optional<DnsConnection> toCloseFor(InetAddress newcomer) {
    return idleOfLargest()
        .or(() -> beyondShare(ofLargestClient(), counts.of(newcomer)))
        .or(() -> beyondShare(ofLargestSubnet(), counts.of(Prefix.around(newcomer))));
  }

  private Optional<DnsConnection> idleOfLargest() {
    return longestIdle(ofLargestClient()).or(() -> longestIdle(ofLargestSubnet()));
  }

  /** Those of the client with the most, unless it has few and is outside the fullest subnet. */
  private List<DnsConnection> ofLargestClient() {
    InetAddress largest = counts.largestClient();
    boolean hasMany = counts.of(largest) > FEW || counts.largestSubnet().contains(largest);
    return hasMany ? heldBy(largest) : List.of();
  }

  private List<DnsConnection> ofLargestSubnet() {
    Prefix largest = counts.largestSubnet();
    return open.stream().filter(c -> largest.contains(countedAs(c.requester))).toList();
  }

  private List<DnsConnection> heldBy(InetAddress countedAs) {
    return open.stream().filter(c -> countedAs.equals(countedAs(c.requester))).toList();
  }

  private static Optional<DnsConnection> beyondShare(List<DnsConnection> theirs, int own) {
    return theirs.size() > own + 1 ? theirs.stream().findFirst() : Optional.empty();
  }

  /** A forwarder has the whole network behind it. */
  private int share(Requester requester) {
    if (!requester.served()) {
      return MAX_OF_UNSERVED;
    }
    return requester.forwarder() ? max : MAX_PER_CLIENT;
  }

  private static Optional<DnsConnection> longestIdle(List<DnsConnection> connections) {
    return connections.stream()
        .filter(DnsConnection::isIdle)
        .min(Comparator.comparingLong(DnsConnection::activeAt));
  }

  private static InetAddress countedAs(Requester requester) {
    return requester.served() ? requester.client().address() : UNSERVED;
  }

  private Requester requester(InetSocketAddress remote, InetSocketAddress local) {
    return access.requester(remote.getAddress(), local.getAddress());
  }
}
