package org.lanspan.api.stream;

import java.net.InetSocketAddress;
import java.util.Optional;
import javax.net.ssl.SSLSession;
import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A TCP or TLS connection that carries length-prefixed DNS messages. Its handler is never called
 * inside a call to it.
 */
@ProviderType
public interface Stream {
  int MAX_MESSAGE_BYTES = 65535;

  InetSocketAddress remote();

  /** This end; the wildcard until it is connected. */
  InetSocketAddress local();

  /** Present on an encrypted stream once it has opened. */
  Optional<SSLSession> tls();

  /** Queues a message, which must not be changed afterwards. Does nothing after a close. */
  void send(byte[] message);

  /** How much the peer has yet to take. */
  int queuedBytes();

  /** Stops or resumes the delivery of messages, which holds the peer back. */
  void pause(boolean paused);

  /** Delivers no more messages, sends what is queued and closes in good order. */
  void close();

  /** Drops what is queued and resets the connection. */
  void abort(String reason);

  /** Receives a stream's messages and its end. One that throws has its stream aborted. */
  @ConsumerType
  interface Handler {
    /** The connection and any handshake are complete. */
    default void opened() {}

    void received(byte[] message);

    /** What had to wait in the queue has all been sent. */
    default void drained() {}

    /** The peer will send no more. The stream stays open for sending until it is closed. */
    void inputEnded();

    /** The last call, made exactly once however the stream ends. */
    void closed(String reason);
  }
}
