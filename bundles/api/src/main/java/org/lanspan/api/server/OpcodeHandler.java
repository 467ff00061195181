package org.lanspan.api.server;

import java.net.InetAddress;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ConsumerType;

/** Answers the DNS server's requests of one opcode, such as UPDATE. Register one as a service. */
@ConsumerType
public interface OpcodeHandler {
  int opcode();

  /** Whether to take requests from an address that the server itself does not serve. */
  default boolean welcomes(InetAddress stranger) {
    return false;
  }

  /**
   * Replies exactly once unless cancelled, perhaps inside this call. The request is as received,
   * and only its header is known to be whole. A UDP retransmission of a waiting request is not
   * passed on. The server cancels when the stream closes; and it cancels and sends SERVFAIL when
   * too many requests wait or this service goes away.
   */
  Cancellable handle(byte[] request, Peer peer, Consumer<byte[]> reply);
}
