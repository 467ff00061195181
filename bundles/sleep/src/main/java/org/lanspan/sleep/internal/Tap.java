package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;

/** One interface's Ethernet frames, in both directions. It hears all ARP and Neighbor Discovery. */
interface Tap {
  Mac mac();

  /** What cannot be sent at once is lost, as on the wire. */
  void send(byte[] frame);

  void listen(Interest interest);

  /** Makes this machine's kernel look up a neighbour, so that it has an entry for it. */
  void resolve(InetAddress neighbor);

  /** Tells the kernel, without a packet, that its entry for the neighbour is still good. */
  void confirm(InetAddress neighbor);

  /** How many frames were dropped for coming too fast, since the last call. */
  long takeDropped();

  /**
   * What to hear besides.
   *
   * @param called destinations whose TCP SYN and UDP packets matter
   * @param senders those of which any IP packet matters
   * @param held addresses whose Neighbor Solicitations must get through multicast filters
   */
  record Interest(Set<InetAddress> called, Set<Mac> senders, Set<InetAddress> held) {
    static final Interest NONE = new Interest(Set.of(), Set.of(), Set.of());
  }

  /** Called on the loop, and never inside a call to the tap or its opener. */
  interface Listener {
    void opened(Tap tap);

    void heard(byte[] frame);

    /** The tap is of no more use, and is to be closed. */
    void failed(String reason);
  }

  /** Opens the interface that has these addresses. Cancelling closes it. */
  interface Opener {
    Cancellable open(List<InetAddress> addresses, Listener listener);
  }
}
