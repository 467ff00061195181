package org.lanspan.reactor.internal.stream;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Trust;

/**
 * Checks the peer's certificate inside the TLS handshake, so that a peer that is refused gets an
 * alert.
 */
final class PeerCheckTrustManager extends X509ExtendedTrustManager {
  /** The check's own reason, to be found among the causes of the engine's exception. */
  static final class Refusal extends CertificateException {
    private static final long serialVersionUID = 1;

    Refusal(CertificateException reason) {
      super(reason.getMessage(), reason);
    }
  }

  private final Trust.Check check;

  PeerCheckTrustManager(Trust.Check check) {
    this.check = check;
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    InetAddress peer = Addresses.parse(engine.getPeerHost());
    try {
      check.verify(List.of(chain), new InetSocketAddress(peer, engine.getPeerPort()));
    } catch (CertificateException e) {
      throw new Refusal(e);
    }
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    checkClientTrusted(chain, type);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    throw new CertificateException("the peer's address is not known");
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    checkClientTrusted(chain, type, engine);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    checkClientTrusted(chain, type);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    checkClientTrusted(chain, type);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return new X509Certificate[0];
  }
}
