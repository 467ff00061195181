package org.lanspan.dns.internal;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLSession;
import org.lanspan.api.stream.Stream;

/** The server's end of a connection, with the test as its peer. */
public final class FakeStream implements Stream {
  public final List<byte[]> sent = new ArrayList<>();
  public Handler handler;
  public String state = "open";
  public boolean paused;
  public int queued;

  private final InetSocketAddress remote;

  FakeStream(InetSocketAddress remote) {
    this.remote = remote;
  }

  @Override
  public InetSocketAddress remote() {
    return remote;
  }

  @Override
  public InetSocketAddress local() {
    return DnsServerFixture.LOCAL;
  }

  @Override
  public Optional<SSLSession> tls() {
    return Optional.empty();
  }

  @Override
  public void send(byte[] message) {
    if (state.equals("open")) {
      sent.add(message);
    }
  }

  @Override
  public int queuedBytes() {
    return queued;
  }

  @Override
  public void pause(boolean pause) {
    paused = pause;
  }

  @Override
  public void close() {
    state = "closed";
  }

  @Override
  public void abort(String reason) {
    state = "aborted";
  }
}
