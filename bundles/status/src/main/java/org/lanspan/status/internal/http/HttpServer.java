package org.lanspan.status.internal.http;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.ClientCounts;
import org.lanspan.common.socket.TcpAcceptor;

/** Accepts HTTP connections on the event loop, and keeps their number bounded. */
public final class HttpServer {
  public static final long TIMEOUT_MILLIS = 5_000;

  static final int MAX_CONNECTIONS = 16;

  private static final int BACKLOG = 50;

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
    return new TcpAcceptor(
        loop, local, BACKLOG, /* perTurn= */ 1, socket -> admit(socket, handler));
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
}
