package org.lanspan.reactor.internal.stream;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Objects;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Identity;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.Trust;

/**
 * Makes the {@code SSLEngine}s for one TLS configuration of a client or server. It runs in the
 * handshake lane only.
 */
final class TlsEngines {
  /** Servers resume from tickets, which the clients keep. */
  private static final int CACHED_SESSIONS = 64;

  private final Tls tls;
  private Identity.@Nullable Credentials credentials;
  private @Nullable SSLContext context;

  TlsEngines(Tls tls) {
    this.tls = tls;
  }

  /** Loads the runtime's TLS classes. */
  static SSLEngine load() throws GeneralSecurityException {
    SSLContext blank = SSLContext.getInstance("TLS");
    blank.init(new KeyManager[0], new TrustManager[0], null);
    return blank.createSSLEngine();
  }

  /** An engine whose handshake has begun. */
  SSLEngine begin(InetSocketAddress remote, boolean client)
      throws IOException, GeneralSecurityException {
    String peer = Addresses.text(remote.getAddress());
    String host = tls.trust() instanceof Trust.Pkix pkix ? pkix.name() : peer;
    SSLEngine engine = context().createSSLEngine(host, remote.getPort());
    engine.setUseClientMode(client);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setProtocols(
        tls.oldest() == Tls.Version.TLS_1_3
            ? new String[] {"TLSv1.3"}
            : new String[] {"TLSv1.3", "TLSv1.2"});
    parameters.setCipherSuites(
        Arrays.stream(parameters.getCipherSuites())
            .filter(TlsEngines::isRecommended)
            .toArray(String[]::new));
    parameters.setNeedClientAuth(!client && tls.trust() != null);
    if (client && tls.trust() instanceof Trust.Pkix) {
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
    }
    engine.setSSLParameters(parameters);
    engine.beginHandshake();
    return engine;
  }

  boolean checksPeer() {
    return tls.trust() instanceof Trust.Check;
  }

  /** A resumed session skips the trust manager, yet may come from another address. */
  void checkPeer(SSLEngine engine, InetSocketAddress remote)
      throws IOException, CertificateException {
    if (tls.trust() instanceof Trust.Check check) {
      Certificate[] chain = engine.getSession().getPeerCertificates();
      check.verify(Arrays.stream(chain).map(X509Certificate.class::cast).toList(), remote);
    }
  }

  SSLContext context() throws IOException, GeneralSecurityException {
    Identity identity = tls.identity();
    Identity.Credentials now = identity == null ? null : identity.credentials();
    if (context == null || !Objects.equals(now, credentials)) {
      SSLContext made = SSLContext.getInstance("TLS");
      made.init(
          now == null ? new KeyManager[0] : new KeyManager[] {new SingleKeyManager(now)},
          trustManagers(),
          null);
      made.getServerSessionContext().setSessionCacheSize(CACHED_SESSIONS);
      made.getClientSessionContext().setSessionCacheSize(CACHED_SESSIONS);
      context = made;
      credentials = now;
    }
    return context;
  }

  private TrustManager[] trustManagers() throws IOException, GeneralSecurityException {
    if (tls.trust() instanceof Trust.Check check) {
      return new TrustManager[] {new PeerCheckTrustManager(check)};
    }
    if (!(tls.trust() instanceof Trust.Pkix pkix)) {
      // Trusts nobody. With null, the runtime would load all its roots.
      return new TrustManager[0];
    }
    KeyStore roots = null;
    if (!pkix.roots().isEmpty()) {
      roots = KeyStore.getInstance(KeyStore.getDefaultType());
      roots.load(null, null);
      for (X509Certificate root : pkix.roots()) {
        roots.setCertificateEntry("root" + roots.size(), root);
      }
    }
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(roots);
    return factory.getTrustManagers();
  }

  /**
   * Those of TLS 1.3, and for 1.2 forward secrecy with authenticated encryption (RFC 9325 §4.2).
   */
  private static boolean isRecommended(String suite) {
    return suite.endsWith("_SCSV")
        || !suite.contains("_WITH_")
        || (suite.startsWith("TLS_ECDHE_") && !suite.contains("_CBC_"));
  }
}
