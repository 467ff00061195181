package org.lanspan.api.stream;

import org.osgi.annotation.versioning.ProviderType;

/**
 * Opens and accepts {@link Stream} connections over TLS. Handshakes are bounded in number and
 * computed off the loop.
 */
@ProviderType
public interface TlsStreams {
  /**
   * Streams that speak TLS in this way, and resume each other's sessions. Any thread may ask. A
   * handshake has the stream's patience to finish, and its failure is reported as a close whose
   * reason starts with {@code TLS}.
   */
  Streams with(Tls tls);
}
