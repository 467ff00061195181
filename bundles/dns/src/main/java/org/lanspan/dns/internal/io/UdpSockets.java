package org.lanspan.dns.internal.io;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.function.Function;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.dns.internal.transport.UdpEndpoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves datagrams between the DNS server's UDP sockets and each one's {@link UdpEndpoint}, through
 * shared buffers.
 */
public final class UdpSockets {
  private static final Logger LOG = LoggerFactory.getLogger(UdpSockets.class);
  private static final int DATAGRAMS_PER_TURN = 64;
  private static final int SOCKET_RECEIVE_BYTES = 512 * 1024;

  private final EventLoop loop;

  /** One byte more than is accepted, to tell a datagram that was cut short. */
  private final byte[] message = new byte[UdpEndpoint.MAX_REQUEST_BYTES + 1];

  private final ByteBuffer in = ByteBuffer.allocateDirect(message.length);
  private final ByteBuffer out = ByteBuffer.allocateDirect(65535);

  public UdpSockets(EventLoop loop) {
    this.loop = loop;
  }

  public Cancellable bind(InetSocketAddress local, Function<UdpEndpoint.Sender, UdpEndpoint> server)
      throws IOException {
    DatagramChannel channel =
        local.getAddress() instanceof Inet4Address
            ? DatagramChannel.open(StandardProtocolFamily.INET)
            : DatagramChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_RECEIVE_BYTES).bind(local);
      UdpEndpoint datagrams = server.apply((to, id, bytes) -> send(channel, to, id, bytes));
      EventLoop.Registration registration =
          loop.register(channel, SelectionKey.OP_READ, ready -> receive(channel, datagrams));
      return () -> {
        datagrams.close();
        registration.close();
      };
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private void receive(DatagramChannel channel, UdpEndpoint datagrams) {
    try {
      for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
        if (!(channel.receive(in.clear()) instanceof InetSocketAddress from)) {
          return;
        }
        int length = in.position();
        in.get(0, message, 0, length);
        datagrams.received(from, message, length);
      }
    } catch (IOException e) {
      LOG.debug("cannot receive a datagram", e);
    }
  }

  /** What the socket has no room or route for is lost, as it might be anywhere on the way. */
  private void send(DatagramChannel channel, InetSocketAddress to, int id, byte[] bytes) {
    try {
      channel.send(out.clear().put(bytes).putShort(0, (short) id).flip(), to);
    } catch (IOException e) {
      LOG.debug("cannot send a datagram", e);
    }
  }
}
