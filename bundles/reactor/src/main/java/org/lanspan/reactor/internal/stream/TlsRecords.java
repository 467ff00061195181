package org.lanspan.reactor.internal.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;

/**
 * Reads and decrypts, or encrypts and writes, the TLS records of one socket with an {@link
 * SSLEngine}. An idle connection holds no buffer.
 */
final class TlsRecords {
  static final int NO_ALERT = -1;
  static final int ENCRYPTED_ALERT = -2;

  private static final int HEADER_BYTES = 5;
  private static final int ALERT_CONTENT_TYPE = 21;
  private static final int ALERT_BYTES = 2;
  private static final int FIRST_CONTENT_TYPE = 20;
  private static final int LAST_CONTENT_TYPE = 23;

  private final SocketChannel channel;
  private final StreamBuffers buffers;
  private final ByteQueue in = new ByteQueue();
  private final ByteQueue out = new ByteQueue();
  private boolean ended;
  private long consumed;

  TlsRecords(SocketChannel channel, StreamBuffers buffers) {
    this.channel = channel;
    this.buffers = buffers;
  }

  /** Reads from the socket unless a whole record is at hand, and says whether one is. */
  boolean fill() throws IOException {
    if (!hasRecord() && !ended) {
      ByteBuffer scratch = buffers.cipherScratch();
      ended = channel.read(scratch) < 0;
      in.add(scratch.flip());
    }
    if (in.size() > 0) {
      int type = in.view().get(0);
      if (type < FIRST_CONTENT_TYPE || type > LAST_CONTENT_TYPE) {
        throw new SSLException("the peer does not speak TLS");
      }
    }
    if (recordBytes() > StreamBuffers.SCRATCH_BYTES) {
      throw new SSLException("the peer sent a record that is too long");
    }
    return hasRecord();
  }

  boolean hasRecord() {
    return in.size() >= recordBytes();
  }

  /** The size of the next record, as far as it is known. */
  int recordBytes() {
    return HEADER_BYTES + (in.size() < HEADER_BYTES ? 0 : in.view().getChar(3));
  }

  boolean ended() {
    return ended;
  }

  void unwrap(SSLEngine engine, ByteBuffer into) throws SSLException {
    SSLEngineResult result;
    try {
      result = engine.unwrap(in.view(), into);
    } catch (RuntimeException e) {
      throw unexpected(e);
    }
    in.drop(result.bytesConsumed());
    consumed += result.bytesConsumed();
    if (result.getStatus() == SSLEngineResult.Status.CLOSED) {
      ended = true;
      in.drop(in.size());
    } else if (result.getStatus() != SSLEngineResult.Status.OK) {
      throw new SSLException("the peer sent a record that cannot be read");
    }
  }

  /** Queues one record, and says how many of the bytes it took. */
  int wrap(SSLEngine engine, ByteBuffer from) throws SSLException {
    ByteBuffer scratch = buffers.cipherScratch();
    SSLEngineResult result;
    try {
      result = engine.wrap(from, scratch);
    } catch (RuntimeException e) {
      throw unexpected(e);
    }
    if (result.bytesProduced() == 0 && from.hasRemaining()) {
      throw new SSLException("the peer has closed the session");
    }
    out.add(scratch.flip());
    return result.bytesConsumed();
  }

  /** Queues what the engine sends by itself, such as a handshake flight or an alert. */
  void wrapOwn(SSLEngine engine) throws SSLException {
    int before = -1;
    while (out.size() > before && engine.getHandshakeStatus() == HandshakeStatus.NEED_WRAP) {
      before = out.size();
      wrap(engine, ByteBuffer.allocate(0));
    }
  }

  /** Queues the alert of an engine that has failed, and gives its number (RFC 8446 §6). */
  int wrapAlert(SSLEngine engine) throws SSLException {
    int before = out.size();
    wrapOwn(engine);
    if (out.size() == before) {
      return NO_ALERT;
    }
    ByteBuffer queued = out.view();
    boolean plain =
        out.size() - before == HEADER_BYTES + ALERT_BYTES
            && queued.get(before) == ALERT_CONTENT_TYPE;
    return plain ? Byte.toUnsignedInt(queued.get(out.size() - 1)) : ENCRYPTED_ALERT;
  }

  boolean flush() throws IOException {
    if (out.size() > 0) {
      out.drop(channel.write(out.view()));
    }
    return out.size() == 0;
  }

  /** How many bytes the engine has been given. */
  long consumed() {
    return consumed;
  }

  int unread() {
    return in.size();
  }

  int unsent() {
    return out.size();
  }

  int heldBytes() {
    return in.capacity() + out.capacity();
  }

  /**
   * The runtime's engine throws an unchecked exception for some messages, such as a HelloRequest
   * sent to a server.
   */
  private static SSLException unexpected(RuntimeException cause) {
    return new SSLException(
        "the peer sent an unexpected message (" + cause.getClass().getSimpleName() + ")", cause);
  }
}
