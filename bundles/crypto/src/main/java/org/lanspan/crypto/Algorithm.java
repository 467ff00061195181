package org.lanspan.crypto;

import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.bouncycastle.math.ec.rfc8032.Ed448;

/** Verifies one DNSSEC algorithm's signatures, in DNS form (RFC 6605 §4, RFC 8080 §3 and §4). */
public enum Algorithm {
  ECDSA_P256_SHA256(13, 64, 64),
  ECDSA_P384_SHA384(14, 96, 96),
  ED25519(15, 32, 64),
  ED448(16, 57, 114);

  private final int number;
  private final int keyBytes;
  private final int signatureBytes;

  Algorithm(int number, int keyBytes, int signatureBytes) {
    this.number = number;
    this.keyBytes = keyBytes;
    this.signatureBytes = signatureBytes;
  }

  public static Optional<Algorithm> of(int number) {
    return Arrays.stream(values()).filter(algorithm -> algorithm.number == number).findFirst();
  }

  /** The number in KEY, DNSKEY, SIG and RRSIG records. */
  public int number() {
    return number;
  }

  /** The length of a public key. */
  public int keyBytes() {
    return keyBytes;
  }

  /** Whether the key's owner signed the data. A malformed key or signature gives false. */
  public boolean verify(byte[] publicKey, byte[] data, byte[] signature) {
    if (publicKey.length != keyBytes || signature.length != signatureBytes) {
      return false;
    }
    return switch (this) {
      case ECDSA_P256_SHA256 -> Ecdsa.P256.CURVE.verify(publicKey, data, signature);
      case ECDSA_P384_SHA384 -> Ecdsa.P384.CURVE.verify(publicKey, data, signature);
      case ED25519 -> Ed25519.verify(signature, 0, publicKey, 0, data, 0, data.length);
      case ED448 -> Ed448.verify(signature, 0, publicKey, 0, new byte[0], data, 0, data.length);
    };
  }
}
