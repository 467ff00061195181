package org.lanspan.status.internal.http;

import static java.nio.channels.SelectionKey.OP_ACCEPT;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.ClientCounts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts HTTP connections on the event loop, and keeps their number bounded. */
public final class HttpServer {
  public static final long TIMEOUT_MILLIS = 5_000;

  static final int MAX_CONNECTIONS = 16;

  private static final long ACCEPT_RETRY_MILLIS = 1_000;
  private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);

  final EventLoop loop;
  final long timeoutMillis;
  long requests;
  long malformed;
  long timedOut;

  /** The oldest first. */
  private final List<HttpConnection> open = new ArrayList<>();

  private long displaced;

  /** A client has this long for its request, and twice that to take the response. */
  public HttpServer(EventLoop loop, long timeoutMillis) {
    this.loop = loop;
    this.timeoutMillis = timeoutMillis;
  }

  /** Listens until cancelled, which leaves accepted connections to finish. */
  public Cancellable listen(InetSocketAddress local, HttpHandler handler) throws IOException {
    ServerSocketChannel channel =
        local.getAddress() instanceof Inet4Address
            ? ServerSocketChannel.open(StandardProtocolFamily.INET)
            : ServerSocketChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(local);
      return new Acceptor(channel, handler);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  public void closeConnections() {
    List.copyOf(open).forEach(HttpConnection::close);
  }

  public StatusItem.Builder describe(StatusItem.Builder item) {
    return item.gauge("connections", open.size())
        .counter("requests", requests)
        .counter("malformed", malformed)
        .counter("connections_timed_out", timedOut)
        .counter("connections_displaced", displaced);
  }

  void forget(HttpConnection connection) {
    open.remove(connection);
  }

  private void admit(SocketChannel socket, HttpHandler handler) throws IOException {
    try {
      open.add(new HttpConnection(this, socket, handler));
    } catch (IOException e) {
      socket.close();
      throw e;
    }
    if (open.size() > MAX_CONNECTIONS) {
      displaced++;
      ClientCounts counts = new ClientCounts();
      open.forEach(each -> counts.add(each.client, 1));
      // Whoever holds the most gives way, with its oldest connection that awaits no answer.
      Comparator<HttpConnection> order =
          Comparator.<HttpConnection>comparingInt(each -> -counts.of(each.client))
              .thenComparing(HttpConnection::isAnswering)
              .thenComparingInt(open::indexOf);
      Collections.min(open, order).close();
    }
  }

  private final class Acceptor implements Cancellable {
    private final ServerSocketChannel channel;
    private final HttpHandler handler;
    private final EventLoop.Registration registration;
    private Cancellable retry = Cancellable.DONE;

    Acceptor(ServerSocketChannel channel, HttpHandler handler) throws IOException {
      this.channel = channel;
      this.handler = handler;
      registration = loop.register(channel, OP_ACCEPT, ready -> acceptOne());
    }

    private void acceptOne() {
      try {
        SocketChannel socket = channel.accept();
        if (socket != null) {
          admit(socket, handler);
        }
      } catch (IOException e) {
        // Without a pause, a lack of descriptors would keep the loop spinning.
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
