package org.lanspan.api.stream;

import java.io.IOException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The private key and certificates that this end shows in a TLS handshake. As a service, it is this
 * instance's own.
 */
@ProviderType
public interface Identity {
  /**
   * The credentials as they are now. It may read the disk, so it is never called on the loop.
   * Streams call it before each handshake, and so follow a change.
   */
  Credentials credentials() throws IOException;

  /** A key and its certificate, followed by those of its issuers. */
  record Credentials(PrivateKey key, List<X509Certificate> chain) {
    public Credentials {
      chain = List.copyOf(chain);
    }

    @Override
    public String toString() {
      return chain.get(0).getSubjectX500Principal().getName();
    }
  }
}
