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
import org.lanspan.api.loop.Worker;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.TlsStreams;
import org.lanspan.common.limit.MemoryBudget;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Listens for and opens TCP and TLS connections on the machine's sockets, as streams of messages.
 */
@Component(immediate = true)
public final class SocketStreams implements Streams, TlsStreams, StatusSource {
  private static final Logger LOG = LoggerFactory.getLogger(SocketStreams.class);
  private static final int BUDGET_BYTES = 4 << 20;
  private static final int BACKLOG = 512;
  private static final int ACCEPTS_PER_TURN = 16;
  private static final long ACCEPT_RETRY_MILLIS = 1000;

  private final EventLoop loop;
  private final StreamBuffers buffers;
  private final TlsHandshakeQueue handshakes;
  private final Worker.Lane lane;

  @Activate
  public SocketStreams(
      @Reference EventLoop loop, @Reference Worker worker, @Reference MemoryBudget memory) {
    this(loop, worker, memory, BUDGET_BYTES);
  }

  SocketStreams(EventLoop loop, Worker worker, MemoryBudget memory, int budgetBytes) {
    this.loop = loop;
    this.buffers = new StreamBuffers(memory, budgetBytes);
    handshakes = new TlsHandshakeQueue(loop);
    // One piece of work for each handshake, and room for those abandoned and for preparation.
    lane = worker.lane("tls", 2 * TlsHandshakeQueue.PLACES);
  }

  @Deactivate
  void deactivate() {
    loop.run(
        () -> {
          buffers.streams().forEach(stream -> stream.abort("the reactor stopped"));
          lane.close();
        });
  }

  @Override
  public Cancellable listen(
      InetSocketAddress local, StreamOptions options, Function<Stream, Stream.Handler> acceptor)
      throws IOException {
    return listen(local, options, SocketStreams::plain, acceptor);
  }

  private Cancellable listen(
      InetSocketAddress local,
      StreamOptions options,
      ByteTransport.Factory transports,
      Function<Stream, Stream.Handler> acceptor)
      throws IOException {
    ServerSocketChannel channel =
        local.getAddress() instanceof Inet4Address
            ? ServerSocketChannel.open(StandardProtocolFamily.INET)
            : ServerSocketChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(local, BACKLOG);
      return new Acceptor(channel, options, transports, acceptor);
    } catch (IOException | RuntimeException e) {
      closeQuietly(channel);
      throw e;
    }
  }

  @Override
  public Stream connect(InetSocketAddress remote, StreamOptions options, Stream.Handler handler) {
    return new FramedStream(loop, buffers, options, SocketStreams::plain, remote).connect(handler);
  }

  @Override
  public Streams with(Tls tls) {
    return new Secured(new TlsHandshake.Resources(loop, handshakes, lane, new TlsEngines(tls)));
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item =
        StatusItem.of("server", "streams")
            .gauge("open", buffers.streams().size())
            .gauge("buffered_bytes", buffers.total())
            .counter("aborted_for_memory", buffers.evicted());
    handshakes.report(item);
    return List.of(item.build());
  }

  private static ByteTransport plain(SocketChannel socket, Runnable wake) {
    return new TcpTransport(socket);
  }

  static void closeQuietly(Channel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      LOG.debug("cannot close a socket", e);
    }
  }

  private final class Secured implements Streams {
    private final TlsHandshake.Resources resources;

    Secured(TlsHandshake.Resources resources) {
      this.resources = resources;
    }

    @Override
    public Cancellable listen(
        InetSocketAddress local, StreamOptions options, Function<Stream, Stream.Handler> acceptor)
        throws IOException {
      Cancellable listener = SocketStreams.this.listen(local, options, transports(false), acceptor);
      // Loading TLS takes long enough on a router for the first client to give up.
      lane.submit(TlsEngines::load, ready -> {}, e -> LOG.warn("this Java cannot load TLS", e));
      return listener;
    }

    @Override
    public Stream connect(InetSocketAddress remote, StreamOptions options, Stream.Handler handler) {
      return new FramedStream(loop, buffers, options, transports(true), remote).connect(handler);
    }

    private ByteTransport.Factory transports(boolean client) {
      return (socket, wake) -> new TlsTransport(resources, client, buffers, socket, wake);
    }
  }

  private final class Acceptor implements Cancellable {
    private final ServerSocketChannel channel;
    private final StreamOptions options;
    private final ByteTransport.Factory transports;
    private final Function<Stream, Stream.Handler> user;
    private final EventLoop.Registration registration;
    private Cancellable retry = Cancellable.DONE;

    Acceptor(
        ServerSocketChannel channel,
        StreamOptions options,
        ByteTransport.Factory transports,
        Function<Stream, Stream.Handler> user)
        throws IOException {
      this.channel = channel;
      this.options = options;
      this.transports = transports;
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
          InetSocketAddress remote = (InetSocketAddress) socket.getRemoteAddress();
          new FramedStream(loop, buffers, options, transports, remote).accept(socket, user);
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
