package org.lanspan.reactor.internal.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import javax.net.ssl.SSLSession;

/** TCP as it is. */
record PlainPipe(SocketChannel channel) implements Pipe {
  @Override
  public boolean establish() {
    return true;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return channel.read(into);
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return channel.write(from);
  }

  @Override
  public boolean flush() {
    return true;
  }

  @Override
  public boolean finish() throws IOException {
    channel.shutdownOutput();
    return true;
  }

  @Override
  public int interest(int wanted) {
    return wanted;
  }

  @Override
  public Optional<SSLSession> tls() {
    return Optional.empty();
  }
}
