package org.lanspan.reactor.internal.stream;

import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketOption;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Set;
import org.lanspan.api.net.Addresses;

/** A connected channel that is only memory. Each read and write moves one piece. */
final class ScriptedSocket extends SocketChannel {
  static final InetSocketAddress PEER = Addresses.parseEndpoint("192.0.2.7:40000");

  private final ByteArrayOutputStream written = new ByteArrayOutputStream();
  private ByteBuffer unread = ByteBuffer.allocate(0);
  private Pieces pieces = Pieces.whole();
  private boolean inputEnded;

  ScriptedSocket() {
    super(null);
  }

  void arrive(byte[] bytes, Pieces sizes) {
    unread = ByteBuffer.allocate(unread.remaining() + bytes.length).put(unread).put(bytes).flip();
    pieces = sizes;
  }

  void endInput() {
    inputEnded = true;
  }

  boolean isReadable() {
    return unread.hasRemaining() || inputEnded;
  }

  byte[] takeWritten() {
    byte[] bytes = written.toByteArray();
    written.reset();
    return bytes;
  }

  @Override
  public int read(ByteBuffer into) {
    if (!unread.hasRemaining()) {
      return inputEnded ? -1 : 0;
    }
    byte[] piece = new byte[pieces.next(Math.min(unread.remaining(), into.remaining()))];
    unread.get(piece);
    into.put(piece);
    return piece.length;
  }

  @Override
  public long read(ByteBuffer[] into, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public int write(ByteBuffer from) {
    byte[] piece = new byte[pieces.next(from.remaining())];
    from.get(piece);
    written.writeBytes(piece);
    return piece.length;
  }

  @Override
  public long write(ByteBuffer[] from, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public SocketChannel bind(SocketAddress local) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean connect(SocketAddress remote) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket socket() {
    throw new UnsupportedOperationException();
  }

  @Override
  public <T> T getOption(SocketOption<T> name) {
    throw new UnsupportedOperationException();
  }

  @Override
  public <T> SocketChannel setOption(SocketOption<T> name, T value) {
    return this;
  }

  @Override
  public Set<SocketOption<?>> supportedOptions() {
    return Set.of();
  }

  @Override
  public SocketChannel shutdownInput() {
    return this;
  }

  @Override
  public SocketChannel shutdownOutput() {
    return this;
  }

  @Override
  public boolean isConnected() {
    return true;
  }

  @Override
  public boolean isConnectionPending() {
    return false;
  }

  @Override
  public boolean finishConnect() {
    return true;
  }

  @Override
  public SocketAddress getRemoteAddress() {
    return PEER;
  }

  @Override
  public SocketAddress getLocalAddress() {
    return Addresses.parseEndpoint("192.0.2.1:853");
  }

  @Override
  protected void implCloseSelectableChannel() {}

  @Override
  protected void implConfigureBlocking(boolean block) {}
}
