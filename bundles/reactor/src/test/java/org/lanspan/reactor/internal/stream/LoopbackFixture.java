package org.lanspan.reactor.internal.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.reactor.internal.SelectorLoop;
import org.lanspan.reactor.internal.WorkerPool;

/** Real streams on loopback, and the blocking sockets that play their peers. */
final class LoopbackFixture implements AutoCloseable {
  static final StreamOptions PATIENT = new StreamOptions(1 << 20, 60_000);

  final SelectorLoop loop;
  final SocketStreams streams;
  final List<End> accepted = new CopyOnWriteArrayList<>();

  private final WorkerPool worker;
  private final List<Socket> sockets = new ArrayList<>();

  LoopbackFixture(int budgetBytes) throws IOException {
    loop = new SelectorLoop(() -> false);
    worker = new WorkerPool(loop);
    streams = new SocketStreams(loop, worker, () -> false, budgetBytes);
  }

  /** Notes what a stream says. At the server it echoes. */
  static final class End implements Stream.Handler {
    final List<String> events = new CopyOnWriteArrayList<>();
    final CompletableFuture<String> closed = new CompletableFuture<>();
    final CompletableFuture<Integer> queuedWhenDrained = new CompletableFuture<>();
    volatile Stream stream;
    private boolean echoes;

    @Override
    public void opened() {
      events.add("opened");
    }

    @Override
    public void received(byte[] message) {
      String text = new String(message, ISO_8859_1);
      events.add(text);
      if (text.equals("throw")) {
        throw new IllegalStateException("expected by the test");
      } else if (echoes) {
        stream.send(message);
      }
    }

    @Override
    public void drained() {
      queuedWhenDrained.complete(stream.queuedBytes());
    }

    @Override
    public void inputEnded() {
      stream.close();
    }

    @Override
    public void closed(String reason) {
      closed.complete(reason);
    }

    void awaitEvent(String event) {
      await().atMost(Duration.ofSeconds(60)).until(() -> events.contains(event) || closed.isDone());
      assertThat(events).as(closed.getNow("open")).contains(event);
    }

    String reason() {
      return closed.orTimeout(30, TimeUnit.SECONDS).join();
    }
  }

  static InetSocketAddress freeEndpoint() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return (InetSocketAddress) probe.getLocalSocketAddress();
    }
  }

  InetSocketAddress echo(Streams on, StreamOptions options) throws IOException {
    InetSocketAddress endpoint = freeEndpoint();
    loop.run(
        () -> {
          try {
            on.listen(endpoint, options, this::accept);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    return endpoint;
  }

  End connect(Streams on, InetSocketAddress server, String greeting) {
    End end = new End();
    loop.run(
        () -> {
          end.stream = on.connect(server, PATIENT, end);
          end.stream.send(greeting.getBytes(ISO_8859_1));
        });
    return end;
  }

  Socket dial(InetSocketAddress server) throws IOException {
    Socket socket = new Socket();
    sockets.add(socket);
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    socket.setReceiveBufferSize(8192);
    socket.connect(server);
    return socket;
  }

  End accepted(int index) {
    await().atMost(Duration.ofSeconds(30)).until(() -> accepted.size() > index);
    return accepted.get(index);
  }

  StatusItem status() {
    return loop.call(streams::status).get(0);
  }

  /** For ASCII, this form is a two-byte length and the bytes. */
  static void write(Socket socket, String message) throws IOException {
    new DataOutputStream(socket.getOutputStream()).writeUTF(message);
  }

  static String read(Socket socket) throws IOException {
    return new DataInputStream(socket.getInputStream()).readUTF();
  }

  private End accept(Stream stream) {
    End end = new End();
    end.stream = stream;
    end.echoes = true;
    accepted.add(end);
    return end;
  }

  @Override
  public void close() throws IOException {
    streams.deactivate();
    worker.close();
    loop.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
