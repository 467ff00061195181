package org.lanspan.crypto;

import java.math.BigInteger;
import java.security.SecureRandom;

/** Generates or holds an ECDSA P-256 key, and signs with it and SHA-256, on any thread. */
public final class SigningKey {
  public static final Algorithm ALGORITHM = Algorithm.ECDSA_P256_SHA256;

  private final BigInteger secret;
  private final byte[] publicKey;

  private SigningKey(BigInteger secret) {
    this.secret = secret;
    this.publicKey = Ecdsa.P256.CURVE.publicKey(secret);
  }

  static SigningKey generate() {
    SecureRandom random = new SecureRandom();
    BigInteger secret;
    do {
      secret = new BigInteger(256, random);
    } while (!Ecdsa.P256.CURVE.isSecret(secret));
    return new SigningKey(secret);
  }

  /** The key with this big-endian scalar, or throws IllegalArgumentException. */
  public static SigningKey of(byte[] secret) {
    BigInteger number = new BigInteger(1, secret);
    if (!Ecdsa.P256.CURVE.isSecret(number)) {
      throw new IllegalArgumentException("not a P-256 private key");
    }
    return new SigningKey(number);
  }

  /** The scalar, in 32 bytes. */
  byte[] secret() {
    return Ecdsa.P256.CURVE.bytes(secret);
  }

  /** X and Y, 32 bytes each, as in a KEY or DNSKEY record. */
  public byte[] publicKey() {
    return publicKey.clone();
  }

  /** R and S, 32 bytes each, as in a SIG or RRSIG record. */
  public byte[] sign(byte[] data) {
    return Ecdsa.P256.CURVE.sign(secret, data);
  }
}
