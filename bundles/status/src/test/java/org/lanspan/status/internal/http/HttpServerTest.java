package org.lanspan.status.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.reactor.internal.SelectorLoop;

/** Real sockets on loopback. */
@Timeout(60)
class HttpServerTest {
  private static final String LARGE = "é".repeat(4_000_000);
  private static final long PATIENT = 60_000;

  private final SelectorLoop loop = new SelectorLoop(() -> false);
  private final List<Socket> sockets = new ArrayList<>();
  private final BlockingQueue<Consumer<HttpResponse>> held = new LinkedBlockingQueue<>();
  private HttpServer server;
  private InetSocketAddress endpoint;
  private Cancellable listening;

  HttpServerTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    loop.run(listening::cancel);
    loop.run(server::closeConnections);
    assertThat(loop.call(loop::status).get(0).gauges()).containsEntry("timers", 0L);
    assertThat(loop.call(loop::status).get(0).counters()).containsEntry("failed_callbacks", 0L);
    loop.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void largeResponseArrivesWholeWithItsPolicyAndHeadHasOnlyTheHead() throws IOException {
    start(PATIENT);
    String head = response(send("HEAD /large HTTP/1.1\r\nHost: a\r\n\r\n"));

    assertThat(head)
        .startsWith("HTTP/1.1 200 OK\r\n")
        .contains("Content-Length: 8000000\r\n", "Content-Security-Policy: default-src 'none';");
    assertThat(response(send(get("/large"))).equals(head + LARGE)).isTrue();
  }

  @Test
  void refusalArrivesThoughTheRequestWasNotReadToItsEnd() throws IOException {
    start(PATIENT);

    String tenfold = "x".repeat(10 * HttpRequestParser.MAX_HEAD_BYTES);
    assertThat(response(send("GET /" + tenfold))).startsWith("HTTP/1.1 431");
    // More than the sockets hold, so the client is still writing when the refusal is sent.
    assertThat(
            response(send("GET / HTTP/1.1\r\nHost: a\r\nContent-Length: 8000000\r\n\r\n" + LARGE)))
        .startsWith("HTTP/1.1 400");
    assertThat(counter("malformed")).isEqualTo(2);
    assertThat(response(send(get("/")))).startsWith("HTTP/1.1 404");
  }

  @Test
  void exchangeThatStallsInAnyPhaseIsCutOff() throws IOException {
    start(200);
    send("GET / HT");
    send(get("/held"));
    send(get("/large"));

    await().atMost(Duration.ofSeconds(40)).until(() -> counter("connections_timed_out") == 3);
    assertThat(status().gauges()).containsEntry("connections", 0L);
  }

  @Test
  void floodDisplacesOnlyItsOwnIdleConnections() throws IOException, InterruptedException {
    start(PATIENT);
    Socket other = connect("127.0.0.2");
    Socket waiting = send(get("/held"));
    Consumer<HttpResponse> reply = held.take();
    for (int i = 0; i < 10 * HttpServer.MAX_CONNECTIONS; i++) {
      connect("127.0.0.1");
    }
    assertThat(response(send(get("/")))).startsWith("HTTP/1.1 404");

    loop.run(() -> reply.accept(HttpResponse.error(HttpStatus.OK, "late")));
    other.getOutputStream().write(get("/").getBytes(UTF_8));

    assertThat(response(waiting)).endsWith("late\n");
    assertThat(response(other)).startsWith("HTTP/1.1 404");
    assertThat(counter("connections_displaced")).isEqualTo(9 * HttpServer.MAX_CONNECTIONS + 3);
  }

  @Test
  void replyAfterTheCloseIsDropped() throws IOException, InterruptedException {
    start(PATIENT);
    Socket waiting = send(get("/held"));
    Consumer<HttpResponse> reply = held.take();
    loop.run(server::closeConnections);
    loop.run(() -> reply.accept(HttpResponse.error(HttpStatus.OK, "late")));

    assertThat(response(waiting)).isEmpty();
  }

  private void start(long timeoutMillis) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, Addresses.parse("127.0.0.1"))) {
      endpoint = (InetSocketAddress) free.getLocalSocketAddress();
    }
    server = new HttpServer(loop, timeoutMillis);
    HttpResponse large = new HttpResponse(HttpStatus.OK, "text/plain", LARGE);
    HttpHandler handler =
        (request, client, reply) -> {
          switch (request.path()) {
            case "/held" -> held.add(reply);
            case "/large" -> reply.accept(large);
            default -> reply.accept(HttpResponse.error(HttpStatus.NOT_FOUND, "none"));
          }
        };
    loop.run(
        () -> {
          try {
            listening = server.listen(endpoint, handler);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static String get(String path) {
    return "GET " + path + " HTTP/1.1\r\nHost: a\r\n\r\n";
  }

  private Socket connect(String from) throws IOException {
    Socket socket = new Socket(endpoint.getAddress(), endpoint.getPort(), Addresses.parse(from), 0);
    socket.setSoTimeout(40_000);
    sockets.add(socket);
    return socket;
  }

  private Socket send(String request) throws IOException {
    Socket socket = connect("127.0.0.1");
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static String response(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  private StatusItem status() {
    return loop.call(() -> server.describe(StatusItem.of("server", "status")).build());
  }

  private long counter(String name) {
    return status().counters().get(name);
  }
}
