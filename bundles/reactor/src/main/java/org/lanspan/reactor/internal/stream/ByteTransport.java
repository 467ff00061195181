package org.lanspan.reactor.internal.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import javax.net.ssl.SSLSession;

/**
 * Reads and writes a connection's bytes, by plain TCP or through TLS. No call blocks. The defaults
 * suit TCP.
 */
interface ByteTransport {
  /** Makes the transport of a connected channel. */
  interface Factory {
    /** {@code wake} is run when a handshake can go on for a reason that the socket won't report. */
    ByteTransport open(SocketChannel channel, Runnable wake) throws IOException;
  }

  /** Takes any handshake further, and says whether it is complete. */
  default boolean establish() throws IOException {
    return true;
  }

  /** The socket operations that an incomplete handshake waits for. */
  default int handshakeInterest() {
    return 0;
  }

  /** As a channel's read. The buffer is empty and has room for a whole TLS record. */
  int read(ByteBuffer into) throws IOException;

  /** Whether a read would get somewhere even if the socket has nothing new. */
  default boolean readable() {
    return false;
  }

  /** Whether the peer has begun to send something that has not been read. */
  default boolean holdsInput() {
    return false;
  }

  /** As a channel's write. */
  int write(ByteBuffer from) throws IOException;

  /** Writes what the transport itself holds, and says whether nothing is left. */
  default boolean flush() throws IOException {
    return true;
  }

  /** Ends the output in good order, and says whether that is done or must be tried again. */
  boolean finish() throws IOException;

  default int heldBytes() {
    return 0;
  }

  default Optional<SSLSession> tls() {
    return Optional.empty();
  }

  /** The connection is gone. */
  default void release() {}
}
