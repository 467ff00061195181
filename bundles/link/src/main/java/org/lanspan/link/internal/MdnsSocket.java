package org.lanspan.link.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;

/** A socket on port 5353 of one interface, bound to an mDNS group or to one of its addresses. */
interface MdnsSocket {
  void multicast(byte[] message) throws IOException;

  void unicast(InetSocketAddress destination, byte[] message) throws IOException;

  void close();

  /** Makes sockets. A socket hears its own multicast too. */
  interface Opener {
    MdnsSocket open(
        int interfaceIndex, InetAddress address, BiConsumer<InetSocketAddress, byte[]> heard)
        throws IOException;
  }
}
