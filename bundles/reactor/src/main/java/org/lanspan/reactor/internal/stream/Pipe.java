package org.lanspan.reactor.internal.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import javax.net.ssl.SSLSession;

/**
 * The bytes of a connection as the framing sees them. No call blocks. A layer such as TLS does its
 * handshake and buffering behind this interface, and wakes the stream when it can go on for a
 * reason that the socket will not report: a finished task, or input that it has already read.
 */
interface Pipe {
  /** Makes the pipe of a connected channel. */
  interface Factory {
    Pipe open(SocketChannel channel, Runnable wake) throws IOException;
  }

  /** Takes any handshake further, and says whether it is complete. */
  boolean establish() throws IOException;

  /** As a channel's read. The buffer has room for a whole TLS record. */
  int read(ByteBuffer into) throws IOException;

  /** As a channel's write. */
  int write(ByteBuffer from) throws IOException;

  /** Writes what the pipe itself holds, and says whether nothing is left. */
  boolean flush() throws IOException;

  /** Ends the output in good order, and says whether that is done or must be tried again. */
  boolean finish() throws IOException;

  /** The socket operations to wait for, given those that the framing wants. */
  int interest(int wanted);

  Optional<SSLSession> tls();

  /** The connection is gone. */
  default void release() {}
}
