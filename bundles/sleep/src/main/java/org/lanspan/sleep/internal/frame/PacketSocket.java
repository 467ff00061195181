package org.lanspan.sleep.internal.frame;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;

/**
 * Sends and receives the Ethernet frames of one interface, and keeps the kernel's neighbour entries
 * fresh. It receives all ARP and Neighbor Discovery, and what its {@link Filter} adds.
 */
public interface PacketSocket {
  Mac mac();

  /** What cannot be sent at once is lost, as on the wire. */
  void send(byte[] frame);

  void setFilter(Filter filter);

  /** Makes this machine's kernel look up a neighbour, so that it has an entry for it. */
  void resolve(InetAddress neighbor);

  /** Tells the kernel, without a packet, that its entry for the neighbour is still good. */
  void confirm(InetAddress neighbor);

  /** How many frames were dropped for coming too fast, since the last call. */
  long takeDropped();

  /**
   * The frames to receive besides ARP and Neighbor Discovery.
   *
   * @param destinations addresses to which TCP SYN and UDP packets are received
   * @param senders hosts from which any IP packet is received
   * @param claimed addresses whose Neighbor Solicitations must get through multicast filters
   */
  record Filter(Set<InetAddress> destinations, Set<Mac> senders, Set<InetAddress> claimed) {
    public static final Filter NONE = new Filter(Set.of(), Set.of(), Set.of());
  }

  /** Called on the loop, and never inside a call to the socket or its opener. */
  interface Listener {
    void opened(PacketSocket socket);

    void received(byte[] frame);

    /** The socket is of no more use, and is to be closed. */
    void failed(String reason);
  }

  /** Opens the interface that has these addresses. Cancelling closes it. */
  interface Opener {
    Cancellable open(List<InetAddress> addresses, Listener listener);
  }
}
