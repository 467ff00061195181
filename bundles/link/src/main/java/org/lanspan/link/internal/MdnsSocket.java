package org.lanspan.link.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;
import org.lanspan.api.net.Family;

/** A socket in the mDNS multicast group of one address family on one interface. */
interface MdnsSocket {
  void multicast(byte[] message) throws IOException;

  void unicast(InetSocketAddress destination, byte[] message) throws IOException;

  void close();

  /** Makes sockets. A socket hears its own multicast too. */
  interface Opener {
    MdnsSocket open(int interfaceIndex, Family family, BiConsumer<InetSocketAddress, byte[]> heard)
        throws IOException;
  }
}
