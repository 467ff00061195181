package org.lanspan.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import org.lanspan.crypto.PeerCertificates;
import org.lanspan.crypto.Pem;

/**
 * Fuzzes the reader of PEM certificates and keys. A file is refused with a message, or its
 * certificates survive writing and its key is theirs.
 */
final class PemTarget implements FuzzTarget {
  private final String sample =
      new String(
          SeedSamples.stored("identity", "org/lanspan/identity/keys/tls-v1.pem"), ISO_8859_1);

  @Override
  public List<byte[]> seeds() {
    return List.of(sample.getBytes(ISO_8859_1), der("CERTIFICATE"), der("PRIVATE KEY"));
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    Pem pem = Pem.of(new String(input, ISO_8859_1));
    X509Certificate owner = Pem.of(sample).certificates().get(0);
    List<X509Certificate> chain = List.of();
    try {
      chain = pem.certificates();
      owner = chain.get(0);
    } catch (IOException refusal) {
      SharedInvariants.printable(refusal.getMessage());
    }
    if (!chain.isEmpty()) {
      PeerCertificates again = PeerCertificates.read(new PeerCertificates(chain).pem());
      assertEquals(chain, again.all());
      assertTrue(again.pins(owner));
    }
    try {
      // DER holds one thing, so the sample supplies the other.
      boolean onlyCertificate = !chain.isEmpty() && input[0] == '0';
      PrivateKey key = (onlyCertificate ? Pem.of(sample) : pem).privateKey(owner);
      assertEquals(owner.getPublicKey().getAlgorithm(), key.getAlgorithm());
      return true;
    } catch (IOException refusal) {
      SharedInvariants.printable(refusal.getMessage());
      return false;
    }
  }

  private byte[] der(String label) {
    String begin = "-----BEGIN " + label + "-----";
    int start = sample.indexOf(begin) + begin.length();
    return Base64.getMimeDecoder().decode(sample.substring(start, sample.indexOf('-', start)));
  }
}
