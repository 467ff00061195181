package org.lanspan.relay.client.internal;

import java.net.InetSocketAddress;
import java.security.cert.CertificateException;
import org.lanspan.api.stream.Trust;
import org.lanspan.crypto.PeerCertificates;

/**
 * A Discovery Relay's address, and how its certificate is checked (§4). Links with equal endpoints
 * share a connection.
 *
 * @param name what its certificate must be for; empty if the certificates are pinned
 * @param certificates those pinned, or else the roots, of which none means the Java runtime's
 */
record RelayEndpoint(InetSocketAddress endpoint, String name, PeerCertificates certificates) {
  Trust trust() {
    if (!name.isEmpty()) {
      return new Trust.Pkix(name, certificates.all());
    }
    return (Trust.Check)
        (chain, remote) -> {
          if (!certificates.pins(chain.get(0))) {
            throw new CertificateException("its certificate is not the one in relay_certificate");
          }
        };
  }
}
