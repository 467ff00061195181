package org.lanspan.srp.internal.client.io;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.srp.internal.client.RequesterNetwork;
import org.xbill.DNS.Message;

/** The SRP requester's real network, with one TCP or TLS connection for each exchange. */
public record StreamNetwork(EventLoop loop, Streams plain, Supplier<Streams> encrypted)
    implements RequesterNetwork {
  /** Longer than a registrar may take to probe the names in mDNS. */
  private static final long TIMEOUT_MILLIS = 10_000;

  private static final long MAX_SLEEP_MILLIS = 10_000;
  private static final int QR = 0x80;
  private static final int QR_AND_OPCODE = 0xF8;

  @Override
  public Message exchange(Server server, Function<InetAddress, byte[]> request)
      throws IOException, InterruptedException {
    Streams streams = server.tls() ? encrypted.get() : plain;
    StreamOptions options = new StreamOptions(2 * Stream.MAX_MESSAGE_BYTES, TIMEOUT_MILLIS);
    Exchange exchange = new Exchange();
    Stream stream = loop.call(() -> streams.connect(server.address(), options, exchange));
    try {
      exchange.opened.get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
      byte[] sent = request.apply(loop.call(stream::local).getAddress());
      loop.run(() -> stream.send(sent));
      return read(server, sent, exchange.response.get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS));
    } catch (ExecutionException e) {
      throw new IOException(
          "no answer from " + server + ": " + Objects.requireNonNull(e.getCause()).getMessage(), e);
    } catch (TimeoutException e) {
      throw new IOException("no answer from " + server + " in time", e);
    } finally {
      loop.execute(stream::close);
    }
  }

  public static Message read(Server server, byte[] sent, byte[] response) throws IOException {
    // Under the opcode of an update, an address record may have no data.
    if (response.length < 3
        || !Arrays.equals(response, 0, 2, sent, 0, 2)
        || (response[2] & QR_AND_OPCODE) != (QR | (sent[2] & QR_AND_OPCODE))) {
      throw new IOException(server + " answered another request");
    }
    try {
      return new Message(response);
    } catch (IOException e) {
      throw new IOException(server + " sent a malformed response", e);
    }
  }

  @Override
  public Instant now() {
    return Instant.now();
  }

  /** Only the wall clock goes on while this machine is suspended, and leases do too. */
  @Override
  public void sleep(long millis) throws InterruptedException {
    Instant end = now().plusMillis(millis);
    for (long left = millis; left > 0 && now().isBefore(end); left -= MAX_SLEEP_MILLIS) {
      Thread.sleep(Math.min(left, MAX_SLEEP_MILLIS));
    }
  }

  private static final class Exchange implements Stream.Handler {
    final CompletableFuture<Boolean> opened = new CompletableFuture<>();
    final CompletableFuture<byte[]> response = new CompletableFuture<>();

    @Override
    public void opened() {
      opened.complete(true);
    }

    @Override
    public void received(byte[] message) {
      response.complete(message);
    }

    @Override
    public void inputEnded() {
      closed("it closed the connection");
    }

    @Override
    public void closed(String reason) {
      opened.completeExceptionally(new IOException(reason));
      response.completeExceptionally(new IOException(reason));
    }
  }
}
