package org.lanspan.link.internal;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.function.BiConsumer;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UDP socket on port 5353, which it shares with any other mDNS daemon (RFC 6762 §15.1). */
final class NioMdnsSocket implements MdnsSocket {
  private static final Logger LOG = LoggerFactory.getLogger(NioMdnsSocket.class);

  /** RFC 6762 §17. */
  private static final int MAX_PACKET_BYTES = 9000;

  /** Room for every device's answer to one browse; the kernel may grant less. */
  private static final int KERNEL_BUFFER_BYTES = 512 * 1024;

  private static final int PACKETS_PER_TURN = 32;

  private final DatagramChannel channel;
  private final InetSocketAddress bound;
  private final BiConsumer<InetSocketAddress, byte[]> heard;
  private final ByteBuffer buffer = ByteBuffer.allocate(MAX_PACKET_BYTES);
  private final EventLoop.Registration registration;

  /**
   * Bound to a group's address, and not the wildcard, it hears its own link alone and takes no
   * unicast from another daemon. Bound to one of this machine's, it takes what is sent there.
   */
  NioMdnsSocket(
      EventLoop loop, int index, InetAddress address, BiConsumer<InetSocketAddress, byte[]> heard)
      throws IOException {
    this.heard = heard;
    InetAddress scoped =
        address instanceof Inet6Address && (address.isLinkLocalAddress() || address.isMCLinkLocal())
            ? Inet6Address.getByAddress(null, address.getAddress(), index)
            : address;
    bound = new InetSocketAddress(scoped, MulticastLink.PORT);
    channel =
        DatagramChannel.open(
            Family.of(address) == Family.IPV4
                ? StandardProtocolFamily.INET
                : StandardProtocolFamily.INET6);
    try {
      // Never SO_REUSEPORT: Linux then spreads one link's IPv4 packets over all links' sockets.
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      channel.setOption(StandardSocketOptions.SO_RCVBUF, KERNEL_BUFFER_BYTES);
      channel.bind(bound);
      if (address.isMulticastAddress()) {
        join(index);
      }
      registration = loop.register(channel, SelectionKey.OP_READ, operations -> read());
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e instanceof IOException io ? io : new IOException(e.getMessage(), e);
    }
  }

  @Override
  public void multicast(byte[] message) throws IOException {
    unicast(bound, message);
  }

  @Override
  public void unicast(InetSocketAddress destination, byte[] message) throws IOException {
    if (channel.send(ByteBuffer.wrap(message), destination) == 0) {
      throw new IOException("the send buffer is full");
    }
  }

  @Override
  public void close() {
    registration.close();
  }

  private void join(int index) throws IOException {
    NetworkInterface device = NetworkInterface.getByIndex(index);
    if (device == null) {
      throw new IOException("the interface is gone");
    }
    channel.setOption(StandardSocketOptions.IP_MULTICAST_TTL, 255); // RFC 6762 §11
    channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, device);
    channel.join(bound.getAddress(), device);
  }

  private void read() {
    try {
      for (int i = 0; i < PACKETS_PER_TURN && channel.isOpen(); i++) {
        if (!(channel.receive(buffer.clear()) instanceof InetSocketAddress source)) {
          return;
        }
        byte[] message = new byte[buffer.flip().remaining()];
        buffer.get(message);
        heard.accept(source, message);
      }
    } catch (IOException e) {
      LOG.warn("cannot receive from {}: {}", Addresses.text(bound), e.getMessage());
    }
  }
}
