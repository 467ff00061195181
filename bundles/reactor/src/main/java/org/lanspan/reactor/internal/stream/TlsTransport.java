package org.lanspan.reactor.internal.stream;

import static java.nio.channels.SelectionKey.OP_READ;
import static java.nio.channels.SelectionKey.OP_WRITE;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Reads and writes the bytes of a TLS connection, once its handshake is done. */
final class TlsTransport implements ByteTransport {
  /** A handshake's lists grow when parsed: a key share of five bytes becomes three objects. */
  private static final int HANDSHAKE_EXPANSION = 16;

  /** A session keeps some of those lists. */
  private static final int SESSION_EXPANSION = 2;

  /** Not counted, or an ordinary client would be the fullest. A post-quantum hello fits. */
  private static final int ORDINARY_HANDSHAKE_BYTES = 2560;

  private final SocketChannel channel;
  private final StreamBuffers buffers;
  private final TlsRecords records;
  private final TlsHandshake handshake;
  private @Nullable SSLEngine engine;
  private int engineBytes;

  TlsTransport(
      TlsHandshake.Resources resources,
      boolean client,
      StreamBuffers buffers,
      SocketChannel channel,
      Runnable wake)
      throws IOException {
    this.channel = channel;
    this.buffers = buffers;
    records = new TlsRecords(channel, buffers);
    InetSocketAddress remote = (InetSocketAddress) channel.getRemoteAddress();
    handshake = new TlsHandshake(resources, remote, client, records, wake);
  }

  @Override
  public boolean establish() throws IOException {
    try {
      engine = handshake.advance(buffers);
    } catch (IOException e) {
      // The message may quote the peer, and is bound for a log.
      String cause = String.valueOf(e.getMessage()).replaceAll("\\p{C}", "?");
      throw new SSLException("TLS handshake failed: " + cause, e);
    }
    int excess = (int) Math.max(0, records.consumed() - ORDINARY_HANDSHAKE_BYTES);
    engineBytes = excess * (engine == null ? HANDSHAKE_EXPANSION : SESSION_EXPANSION);
    return engine != null;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    SSLEngine tls = Objects.requireNonNull(engine);
    try {
      records.fill();
      while (records.hasRecord() && records.recordBytes() <= into.remaining()) {
        records.unwrap(tls, into);
        if (tls.getHandshakeStatus() == HandshakeStatus.NEED_TASK) {
          throw new SSLException("the peer tried to renegotiate");
        }
        records.wrapOwn(tls);
      }
    } catch (SSLException e) {
      throw new SSLException("TLS failed: " + e.getMessage(), e);
    }
    return into.position() == 0 && records.ended() ? -1 : into.position();
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return records.flush() ? records.wrap(Objects.requireNonNull(engine), from) : 0;
  }

  @Override
  public boolean flush() throws IOException {
    return records.flush();
  }

  @Override
  public boolean finish() throws IOException {
    SSLEngine tls = Objects.requireNonNull(engine);
    tls.closeOutbound();
    records.wrapOwn(tls);
    boolean sent = records.flush();
    if (sent) {
      channel.shutdownOutput();
    }
    return sent;
  }

  @Override
  public int handshakeInterest() {
    return (handshake.wantsInput() ? OP_READ : 0) | (records.unsent() > 0 ? OP_WRITE : 0);
  }

  @Override
  public boolean readable() {
    return records.hasRecord() || records.ended();
  }

  @Override
  public boolean holdsInput() {
    return records.unread() > 0;
  }

  @Override
  public int heldBytes() {
    return records.heldBytes() + engineBytes;
  }

  @Override
  public Optional<SSLSession> tls() {
    return Optional.ofNullable(engine).map(SSLEngine::getSession);
  }

  @Override
  public void release() {
    handshake.end(false);
  }
}
