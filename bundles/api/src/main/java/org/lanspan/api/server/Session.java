package org.lanspan.api.server;

import org.osgi.annotation.versioning.ProviderType;

/**
 * A client's TCP or TLS connection as a {@link SessionHandler} uses it. The server goes on
 * answering ordinary queries on it.
 */
@ProviderType
public interface Session extends Peer {
  /**
   * From now on the server neither closes the stream for being idle nor gives its place to another
   * (RFC 8490 §6.2). A peer that stalls in mid-message or stops reading is still cut off.
   */
  void takeOverTimers();

  /** How many ordinary requests on the stream await their answers. */
  int outstanding();

  /** How much the peer has yet to take. */
  int queuedBytes();

  /** Sends what is queued, and nothing after it, and closes in good order. */
  void close();

  /** Resets the connection (RFC 8490 §5.3). */
  void abort(String reason);
}
