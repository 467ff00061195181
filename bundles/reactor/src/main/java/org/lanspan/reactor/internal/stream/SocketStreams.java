package org.lanspan.reactor.internal.stream;

import static java.nio.channels.SelectionKey.OP_ACCEPT;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.Channel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.function.Function;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Streams over the machine's sockets. */
@Component(immediate = true)
public final class SocketStreams implements Streams, StatusSource {
  private static final Logger LOG = LoggerFactory.getLogger(SocketStreams.class);
  private static final int BUDGET_BYTES = 4 << 20;
  private static final int BACKLOG = 512;
  private static final int ACCEPTS_PER_TURN = 16;
  private static final long ACCEPT_RETRY_MILLIS = 1000;

  private final EventLoop loop;
  private final Buffers buffers;

  @Activate
  public SocketStreams(@Reference EventLoop loop) {
    this(loop, BUDGET_BYTES);
  }

  SocketStreams(EventLoop loop, int budgetBytes) {
    this.loop = loop;
    this.buffers = new Buffers(budgetBytes);
  }

  @Deactivate
  void deactivate() {
    loop.run(() -> buffers.streams().forEach(stream -> stream.abort("the reactor stopped")));
  }

  @Override
  public Cancellable listen(
      InetSocketAddress local, StreamOptions options, Function<Stream, Stream.Handler> acceptor)
      throws IOException {
    ServerSocketChannel channel =
        local.getAddress() instanceof Inet4Address
            ? ServerSocketChannel.open(StandardProtocolFamily.INET)
            : ServerSocketChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(local, BACKLOG);
      return new Acceptor(channel, options, acceptor);
    } catch (IOException | RuntimeException e) {
      closeQuietly(channel);
      throw e;
    }
  }

  @Override
  public Stream connect(InetSocketAddress remote, StreamOptions options, Stream.Handler handler) {
    FramedStream stream = stream(remote, options);
    stream.connect(handler);
    return stream;
  }

  @Override
  public List<StatusItem> status() {
    return List.of(
        StatusItem.of("server", "streams")
            .gauge("open", buffers.streams().size())
            .gauge("buffered_bytes", buffers.total())
            .counter("aborted_for_memory", buffers.evicted())
            .build());
  }

  private FramedStream stream(InetSocketAddress remote, StreamOptions options) {
    return new FramedStream(
        loop, buffers, options, (socket, wake) -> new PlainPipe(socket), remote);
  }

  static void closeQuietly(Channel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      LOG.debug("cannot close a socket", e);
    }
  }

  private final class Acceptor implements Cancellable {
    private final ServerSocketChannel channel;
    private final StreamOptions options;
    private final Function<Stream, Stream.Handler> user;
    private final EventLoop.Registration registration;
    private Cancellable retry = Cancellable.DONE;

    Acceptor(
        ServerSocketChannel channel, StreamOptions options, Function<Stream, Stream.Handler> user)
        throws IOException {
      this.channel = channel;
      this.options = options;
      this.user = user;
      registration = loop.register(channel, OP_ACCEPT, ready -> accept());
    }

    private void accept() {
      try {
        for (int i = 0; i < ACCEPTS_PER_TURN && channel.isOpen(); i++) {
          SocketChannel socket = channel.accept();
          if (socket == null) {
            return;
          }
          stream((InetSocketAddress) socket.getRemoteAddress(), options).accept(socket, user);
        }
      } catch (IOException e) {
        // Out of descriptors, most likely. The socket stays ready, so trying at once would spin.
        LOG.warn("cannot accept a connection: {}", e.getMessage());
        registration.interest(0);
        retry = loop.after(ACCEPT_RETRY_MILLIS, () -> registration.interest(OP_ACCEPT));
      }
    }

    @Override
    public void cancel() {
      retry.cancel();
      registration.close();
    }
  }
}
