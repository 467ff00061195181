package org.lanspan.reactor.internal.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** Reads and writes the bytes of a plain TCP connection. */
record TcpTransport(SocketChannel channel) implements ByteTransport {
  @Override
  public int read(ByteBuffer into) throws IOException {
    return channel.read(into);
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return channel.write(from);
  }

  @Override
  public boolean finish() throws IOException {
    channel.shutdownOutput();
    return true;
  }
}
