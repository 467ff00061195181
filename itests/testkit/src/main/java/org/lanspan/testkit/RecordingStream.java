package org.lanspan.testkit;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLSession;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Stream;

/**
 * A fake {@link Stream} that records what is sent on it. Like a real one, it sends nothing after
 * its end.
 */
public class RecordingStream implements Stream {
  /** How far it has come. */
  public enum State {
    OPEN,
    CLOSED,
    ABORTED
  }

  private final InetSocketAddress remote;
  private final List<byte[]> sent = new ArrayList<>();
  private State state = State.OPEN;
  private boolean stalled;

  public RecordingStream(String remote) {
    this.remote = Addresses.parseEndpoint(remote);
  }

  /** The messages sent since the last call. */
  public List<byte[]> take() {
    List<byte[]> taken = List.copyOf(sent);
    sent.clear();
    return taken;
  }

  /** As {@link #take}, in hexadecimal. */
  public List<String> takeHex() {
    return take().stream().map(WireText::hex).toList();
  }

  public State state() {
    return state;
  }

  /** While it is stalled, what has not been taken counts as queued. */
  public void stall(boolean stall) {
    stalled = stall;
  }

  @Override
  public InetSocketAddress remote() {
    return remote;
  }

  @Override
  public InetSocketAddress local() {
    return Addresses.parseEndpoint("192.0.2.53:853");
  }

  @Override
  public Optional<SSLSession> tls() {
    return Optional.empty();
  }

  @Override
  public void send(byte[] message) {
    if (state == State.OPEN) {
      sent.add(message);
    }
  }

  @Override
  public int queuedBytes() {
    return stalled ? sent.stream().mapToInt(message -> 2 + message.length).sum() : 0;
  }

  @Override
  public void pause(boolean paused) {
    // The test decides what is delivered.
  }

  @Override
  public void close() {
    state = state == State.OPEN ? State.CLOSED : state;
  }

  @Override
  public void abort(String reason) {
    state = State.ABORTED;
  }
}
