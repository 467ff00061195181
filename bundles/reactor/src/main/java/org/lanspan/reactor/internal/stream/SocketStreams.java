package org.lanspan.reactor.internal.stream;

import java.io.IOException;
import java.net.InetSocketAddress;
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
import org.lanspan.common.socket.TcpAcceptor;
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
  private static final ByteTransport.Factory PLAIN = (socket, wake) -> new TcpTransport(socket);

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
    return listen(local, options, PLAIN, acceptor);
  }

  private Cancellable listen(
      InetSocketAddress local,
      StreamOptions options,
      ByteTransport.Factory transports,
      Function<Stream, Stream.Handler> acceptor)
      throws IOException {
    TcpAcceptor.Handler open =
        socket -> {
          InetSocketAddress remote = (InetSocketAddress) socket.getRemoteAddress();
          new FramedStream(loop, buffers, options, transports, remote).accept(socket, acceptor);
        };
    return new TcpAcceptor(loop, local, BACKLOG, ACCEPTS_PER_TURN, open);
  }

  @Override
  public Stream connect(InetSocketAddress remote, StreamOptions options, Stream.Handler handler) {
    return new FramedStream(loop, buffers, options, PLAIN, remote).connect(handler);
  }

  @Override
  public Streams with(Tls tls) {
    return new OverTls(new TlsHandshake.Resources(loop, handshakes, lane, new TlsEngines(tls)));
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item = StatusItem.of("server", "streams");
    buffers.report(item);
    handshakes.report(item);
    return List.of(item.build());
  }

  private final class OverTls implements Streams {
    private final TlsHandshake.Resources resources;

    OverTls(TlsHandshake.Resources resources) {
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
}
