package org.lanspan.crypto;

import java.math.BigInteger;
import java.util.function.Supplier;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA384Digest;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.ECCurve;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.bouncycastle.math.ec.WNafUtil;
import org.bouncycastle.math.ec.custom.sec.SecP256R1Curve;
import org.bouncycastle.math.ec.custom.sec.SecP384R1Curve;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.BigIntegers;

/**
 * Signs and verifies with ECDSA on P-256 or P-384. The generators (FIPS 186-4 §D.1.2) are spelled
 * out because the library's table of named curves would bring every other curve into the bundle.
 */
final class Ecdsa {
  /** Loaded on first use. */
  static final class P256 {
    static final Ecdsa CURVE =
        new Ecdsa(
            new SecP256R1Curve(),
            "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296",
            "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5",
            SHA256Digest::new);

    private P256() {}
  }

  /** Loaded on first use. */
  static final class P384 {
    static final Ecdsa CURVE =
        new Ecdsa(
            new SecP384R1Curve(),
            "aa87ca22be8b05378eb1c71ef320ad746e1d3b628ba79b9859f741e082542a385502f25dbf55296c3a545e3872760ab7",
            "3617de4a96262c6f5d9e98bf9292dc29f8f41dbd289a147ce9da3113b5f0b8c00a60b1ce1d7e819d7a431d7c90ea0e5f",
            SHA384Digest::new);

    private P384() {}
  }

  private final ECDomainParameters domain;
  private final Supplier<Digest> digests;
  private final int size;

  private Ecdsa(ECCurve curve, String x, String y, Supplier<Digest> digests) {
    ECPoint generator = curve.createPoint(new BigInteger(x, 16), new BigInteger(y, 16));
    WNafUtil.configureBasepoint(generator);
    this.domain = new ECDomainParameters(curve, generator, curve.getOrder(), curve.getCofactor());
    this.digests = digests;
    this.size = curve.getFieldSize() / 8;
  }

  boolean verify(byte[] publicKey, byte[] data, byte[] signature) {
    ECDSASigner verifier = new ECDSASigner();
    try {
      ECPoint point = domain.getCurve().createPoint(half(publicKey, 0), half(publicKey, 1));
      verifier.init(false, new ECPublicKeyParameters(point, domain));
    } catch (IllegalArgumentException notOnTheCurve) {
      return false;
    }
    return verifier.verifySignature(hash(data), half(signature, 0), half(signature, 1));
  }

  /** Deterministic (RFC 6979), so a router that has just booted needs no entropy for it. */
  byte[] sign(BigInteger secret, byte[] data) {
    ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(digests.get()));
    signer.init(true, new ECPrivateKeyParameters(secret, domain));
    BigInteger[] signature = signer.generateSignature(hash(data));
    return Arrays.concatenate(bytes(signature[0]), bytes(signature[1]));
  }

  byte[] publicKey(BigInteger secret) {
    ECPoint point = new FixedPointCombMultiplier().multiply(domain.getG(), secret).normalize();
    return Arrays.concatenate(
        point.getAffineXCoord().getEncoded(), point.getAffineYCoord().getEncoded());
  }

  boolean isSecret(BigInteger number) {
    return number.signum() > 0 && number.compareTo(domain.getN()) < 0;
  }

  byte[] bytes(BigInteger number) {
    return BigIntegers.asUnsignedByteArray(size, number);
  }

  private BigInteger half(byte[] pair, int which) {
    return new BigInteger(1, pair, which * size, size);
  }

  private byte[] hash(byte[] data) {
    Digest digest = digests.get();
    byte[] hash = new byte[digest.getDigestSize()];
    digest.update(data, 0, data.length);
    digest.doFinal(hash, 0);
    return hash;
  }
}
