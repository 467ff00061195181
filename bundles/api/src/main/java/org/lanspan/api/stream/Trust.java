package org.lanspan.api.stream;

import java.net.InetSocketAddress;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** Which certificates the other end of a TLS connection may show. */
public sealed interface Trust {
  /** Accepts or refuses the peer's certificates by a rule of the caller's own. */
  @ConsumerType
  non-sealed interface Check extends Trust {
    /**
     * Throws to refuse, and the message becomes part of the reason for the close. It runs off the
     * loop, perhaps twice for one connection, and for resumed sessions too.
     *
     * @param chain never empty; the peer has to prove that it holds the first one's key
     */
    void verify(List<X509Certificate> chain, InetSocketAddress remote) throws CertificateException;
  }

  /**
   * A server's certificate must lead to one of the roots and be for the name (RFC 6125).
   *
   * @param name a host name, which is also sent as SNI, or an IP address
   * @param roots none for the Java runtime's own
   */
  record Pkix(String name, List<X509Certificate> roots) implements Trust {
    public Pkix {
      roots = List.copyOf(roots);
    }
  }

  /** The key of this certificate, whatever the dates: a router's clock may be wrong. */
  static Check pinned(X509Certificate expected) {
    byte[] key = expected.getPublicKey().getEncoded();
    return (chain, remote) -> {
      if (!Arrays.equals(key, chain.get(0).getPublicKey().getEncoded())) {
        throw new CertificateException("its certificate is not the pinned one");
      }
    };
  }
}
