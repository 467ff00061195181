package org.lanspan.crypto;

import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;

/** Reads a relay's or its client's configured certificates, and checks a TLS peer by them. */
public record PeerCertificates(List<X509Certificate> all) {
  public PeerCertificates {
    all = List.copyOf(all);
  }

  /** Reads PEM text or the file at a path, or throws IllegalArgumentException with the cause. */
  public static PeerCertificates read(String textOrPath) {
    try {
      boolean text = textOrPath.contains("-----BEGIN ");
      return new PeerCertificates(
          (text ? Pem.of(textOrPath) : Pem.read(Path.of(textOrPath))).certificates());
    } catch (IOException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Whether one of them has this certificate's key. Dates are ignored: a router's may be wrong. */
  public boolean pins(Certificate shown) {
    byte[] key = shown.getPublicKey().getEncoded();
    return all.stream().anyMatch(known -> Arrays.equals(known.getPublicKey().getEncoded(), key));
  }

  /** Text that {@link #read} takes. It has no key, even if their file had one. */
  public String pem() {
    StringBuilder text = new StringBuilder();
    for (X509Certificate certificate : all) {
      try {
        text.append(Pem.text("CERTIFICATE", certificate.getEncoded()));
      } catch (CertificateEncodingException e) {
        throw new IllegalStateException("a certificate that was read cannot be written", e);
      }
    }
    return text.toString();
  }
}
