package org.lanspan.api.server;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Handles the messages of one opcode, such as DSO, for the whole life of a TCP or TLS connection.
 * Register one as a service.
 */
@ConsumerType
public interface SessionHandler {
  int opcode();

  /** A served client has sent its first message with the opcode, which the listener gets next. */
  Listener open(Session session);

  /** Receives one session's messages and its end. One that throws has its stream aborted. */
  @ConsumerType
  interface Listener {
    /** A request or response with the opcode, at least a header long. */
    void received(byte[] message);

    /** Any other message, before the server deals with it (RFC 8490 §6.3, §7.1.2). */
    default void receivedOther(byte[] message) {}

    /** The server has answered one of those. */
    default void answeredOther() {}

    /** What had to wait in the queue has all been sent. */
    default void drained() {}

    /**
     * The server, the listener or this handler is going away, or the client's access has changed.
     * What is sent inside this call goes out before the stream closes.
     */
    void shuttingDown();

    /** The last call, made exactly once. */
    void closed();
  }
}
