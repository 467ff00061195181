package org.lanspan.reactor.internal.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.testkit.VirtualWorker;

/** One accepted stream that echoes each message, and pauses after one of an odd length. */
final class Echo implements Stream.Handler {
  private static final StreamOptions OPTIONS = new StreamOptions(1 << 20, 10_000);
  private static final int BUDGET_BYTES = 4 << 20;
  private static final int ELLIPSIS = 0xFF;

  private final OneChannelLoop loop = new OneChannelLoop();
  private final ScriptedSocket socket = new ScriptedSocket();
  private final StreamBuffers buffers = new StreamBuffers(() -> false, BUDGET_BYTES);
  private final ByteArrayOutputStream received = new ByteArrayOutputStream();
  private FramedStream stream;
  private boolean paused;
  private String reason;

  private Echo() {}

  static Echo plain() {
    return new Echo().accept((socket, wake) -> new TcpTransport(socket));
  }

  static Echo secured(TlsEngines engines) {
    Echo echo = new Echo();
    TlsHandshake.Resources resources =
        new TlsHandshake.Resources(
            echo.loop,
            new TlsHandshakeQueue(echo.loop),
            new VirtualWorker(echo.loop).lane("tls", 2),
            engines);
    return echo.accept(
        (socket, wake) -> new TlsTransport(resources, false, echo.buffers, socket, wake));
  }

  /** An input is too short for the longest messages, so a last byte of FF stands for 66,000. */
  static byte[] lengthened(byte[] bytes) {
    boolean more = bytes.length > 0 && (bytes[bytes.length - 1] & 0xFF) == ELLIPSIS;
    byte[] longer = Arrays.copyOf(bytes, bytes.length + (more ? 66_000 : 0));
    for (int i = bytes.length; i < longer.length; i++) {
      longer[i] = (byte) (16 + i % 61);
    }
    return longer;
  }

  /** The bytes as far as the end of their last whole message (RFC 1035 §4.2.2). */
  static byte[] wholeMessages(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int end = 0;
    while (end + 2 <= bytes.length && end + 2 + in.getChar(end) <= bytes.length) {
      end += 2 + in.getChar(end);
    }
    return Arrays.copyOf(bytes, end);
  }

  /** Gives what the stream wrote in reply. */
  byte[] hear(byte[] bytes, Pieces pieces) {
    socket.arrive(bytes, pieces);
    settle();
    return socket.takeWritten();
  }

  /** Ends the input. The stream must close at once and leave nothing. Gives the reason. */
  String end() {
    socket.endInput();
    settle();
    assertNotNull(reason, "the stream is stuck");
    SharedInvariants.printable(reason);
    assertEquals(0, buffers.total(), "bytes held");
    SharedInvariants.noTimersLeft(loop.clock);
    return reason;
  }

  /** The messages so far, each after its length. */
  byte[] messages() {
    return received.toByteArray();
  }

  @Override
  public void received(byte[] message) {
    assertFalse(paused || reason != null, "a message came while paused or closed");
    received.writeBytes(ByteBuffer.allocate(2).putChar((char) message.length).array());
    received.writeBytes(message);
    stream.send(message);
    paused = message.length % 2 == 1;
    stream.pause(paused);
  }

  @Override
  public void inputEnded() {
    stream.close();
  }

  @Override
  public void closed(String why) {
    assertNull(reason, "closed twice");
    reason = why;
  }

  private Echo accept(ByteTransport.Factory transports) {
    stream = new FramedStream(loop, buffers, OPTIONS, transports, ScriptedSocket.PEER);
    stream.accept(socket, accepted -> this);
    return this;
  }

  private void settle() {
    loop.settle();
    while (paused) {
      paused = false;
      stream.pause(false);
      loop.settle();
    }
  }
}
