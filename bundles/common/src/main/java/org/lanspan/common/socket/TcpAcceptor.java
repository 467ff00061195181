package org.lanspan.common.socket;

import static java.nio.channels.SelectionKey.OP_ACCEPT;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts TCP connections on the event loop until cancelled, which leaves them open. */
public final class TcpAcceptor implements Cancellable {
  private static final Logger LOG = LoggerFactory.getLogger(TcpAcceptor.class);
  private static final long RETRY_MILLIS = 1000;

  /** Takes over an accepted connection. */
  public interface Handler {
    void accepted(SocketChannel socket) throws IOException;
  }

  private final EventLoop loop;
  private final ServerSocketChannel channel;
  private final EventLoop.Registration registration;
  private Cancellable retry = Cancellable.DONE;

  /** Takes at most {@code perTurn} connections in one turn of the loop. */
  public TcpAcceptor(
      EventLoop loop, InetSocketAddress local, int backlog, int perTurn, Handler handler)
      throws IOException {
    this.loop = loop;
    channel =
        local.getAddress() instanceof Inet4Address
            ? ServerSocketChannel.open(StandardProtocolFamily.INET)
            : ServerSocketChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(local, backlog);
      registration = loop.register(channel, OP_ACCEPT, ready -> accept(perTurn, handler));
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void cancel() {
    retry.cancel();
    registration.close();
  }

  private void accept(int most, Handler handler) {
    try {
      for (int i = 0; i < most && channel.isOpen(); i++) {
        SocketChannel socket = channel.accept();
        if (socket == null) {
          return;
        }
        handler.accepted(socket);
      }
    } catch (IOException e) {
      // Out of descriptors, most likely. The socket stays ready, so trying at once would spin.
      LOG.warn("cannot accept a connection: {}", e.getMessage());
      registration.interest(0);
      retry = loop.after(RETRY_MILLIS, () -> registration.interest(OP_ACCEPT));
    }
  }
}
