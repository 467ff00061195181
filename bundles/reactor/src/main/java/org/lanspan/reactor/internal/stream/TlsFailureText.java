package org.lanspan.reactor.internal.stream;

import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;

/**
 * Words the reason for a failed TLS handshake for the operator. The runtime's words differ between
 * its releases, so they only follow ours, which come from the exception's causes and from the
 * alert.
 */
final class TlsFailureText {
  /** RFC 8446 §6. */
  private static final int PROTOCOL_VERSION = 70;

  private TlsFailureText() {}

  /**
   * @param alert what the engine sent for this failure, as {@link TlsRecords#wrapAlert} gives it
   */
  static SSLException explain(SSLException failure, SSLEngine engine, int alert) {
    return cause(failure, PeerCheckTrustManager.Refusal.class)
        .map(Throwable::getMessage)
        .or(() -> reason(failure, engine, alert).map(it -> it + ": " + failure.getMessage()))
        .map(text -> new SSLException(text, failure))
        .orElse(failure);
  }

  private static Optional<String> reason(SSLException failure, SSLEngine engine, int alert) {
    if (!(failure instanceof SSLHandshakeException)) {
      return Optional.empty();
    } else if (cause(failure, CertPathBuilderException.class).isPresent()
        || cause(failure, CertPathValidatorException.class).isPresent()) {
      return Optional.of("no trusted authority vouches for its certificate");
    } else if (engine.getUseClientMode()
        && cause(failure, CertificateException.class).isPresent()) {
      return Optional.of("its certificate is not valid for " + engine.getPeerHost());
    } else if (alert == PROTOCOL_VERSION) {
      return Optional.of("it does not speak " + String.join(" or ", engine.getEnabledProtocols()));
    } else if (alert == TlsRecords.ENCRYPTED_ALERT && engine.getNeedClientAuth()) {
      // All that a client sends once the keys are agreed is its proof (RFC 8446 §4.4).
      return Optional.of("it did not prove itself with a certificate");
    }
    return Optional.empty();
  }

  private static Optional<Throwable> cause(Throwable failure, Class<? extends Throwable> type) {
    return Stream.iterate(failure, it -> it != null, Throwable::getCause)
        .filter(type::isInstance)
        .findFirst();
  }
}
