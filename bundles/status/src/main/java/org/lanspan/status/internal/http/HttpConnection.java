package org.lanspan.status.internal.http;

import static java.nio.channels.SelectionKey.OP_READ;
import static java.nio.channels.SelectionKey.OP_WRITE;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;

/**
 * One HTTP connection: reads a request, writes its response, and closes. Each phase has a deadline.
 */
final class HttpConnection {
  /** The JDK keeps a direct buffer as large as the largest write. */
  private static final int MAX_WRITE_BYTES = 16 * 1024;

  /** Enough for a question that waits behind others, each of which asks the links. */
  private static final int TIMEOUTS_FOR_AN_ANSWER = 9;

  private enum Phase {
    READING,
    ANSWERING,
    /** Closing with input unread would reset the connection, and lose the response. */
    LINGERING,
    CLOSED
  }

  final InetAddress client;

  private final HttpServer server;
  private final SocketChannel socket;
  private final HttpHandler handler;
  private final EventLoop.Registration registration;
  private final ByteBuffer in = ByteBuffer.allocate(HttpRequestParser.MAX_HEAD_BYTES);
  private final Deque<ByteBuffer> out = new ArrayDeque<>(2);
  private Phase phase = Phase.READING;
  private Cancellable deadline = Cancellable.DONE;

  HttpConnection(HttpServer server, SocketChannel socket, HttpHandler handler) throws IOException {
    this.server = server;
    this.socket = socket;
    this.handler = handler;
    client = socket.socket().getInetAddress();
    registration = server.loop.register(socket, OP_READ, ready -> proceed());
    enter(Phase.READING, OP_READ, server.timeoutMillis);
  }

  boolean isAnswering() {
    return phase == Phase.ANSWERING;
  }

  void close() {
    if (phase != Phase.CLOSED) {
      phase = Phase.CLOSED;
      deadline.cancel();
      registration.close();
      server.forget(this);
    }
  }

  private void enter(Phase next, int interest, long millis) {
    phase = next;
    registration.interest(interest);
    deadline.cancel();
    deadline =
        server.loop.after(
            millis,
            () -> {
              server.timedOut += next == Phase.LINGERING ? 0 : 1;
              close();
            });
  }

  private void proceed() {
    try {
      if (phase == Phase.READING) {
        read();
      } else if (phase == Phase.ANSWERING && !out.isEmpty()) {
        write();
      } else if (phase == Phase.LINGERING && socket.read(in.clear()) < 0) {
        close();
      }
    } catch (IOException e) {
      close();
    }
  }

  private void read() throws IOException {
    if (socket.read(in) < 0) {
      close();
      return;
    }
    try {
      Optional<HttpRequest> request = HttpRequestParser.parse(in.array(), in.position());
      if (request.isPresent()) {
        server.requests++;
        enter(Phase.ANSWERING, 0, TIMEOUTS_FOR_AN_ANSWER * server.timeoutMillis);
        boolean headOnly = request.get().headOnly();
        handler.answer(request.get(), client, response -> send(response, headOnly));
      }
    } catch (BadRequestException e) {
      server.malformed++;
      enter(Phase.ANSWERING, 0, server.timeoutMillis);
      send(HttpResponse.error(e.status(), String.valueOf(e.getMessage())), false);
    }
  }

  private void send(HttpResponse response, boolean headOnly) {
    if (phase == Phase.ANSWERING) {
      out.add(response.head());
      if (!headOnly) {
        out.add(response.body());
      }
      enter(Phase.ANSWERING, OP_WRITE, 2 * server.timeoutMillis);
    }
  }

  private void write() throws IOException {
    while (!out.isEmpty()) {
      ByteBuffer part = out.getFirst();
      ByteBuffer slice = part.slice(part.position(), Math.min(part.remaining(), MAX_WRITE_BYTES));
      part.position(part.position() + socket.write(slice));
      if (part.hasRemaining()) {
        return;
      }
      out.removeFirst();
    }
    socket.shutdownOutput();
    enter(Phase.LINGERING, OP_READ, server.timeoutMillis);
  }
}
