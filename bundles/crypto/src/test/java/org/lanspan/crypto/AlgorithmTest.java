package org.lanspan.crypto;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AlgorithmTest {
  private static final byte[] DATA = "sample".getBytes(US_ASCII);

  @ParameterizedTest
  @CsvSource({
    "13, EC, 256, SHA256withECDSAinP1363Format",
    "14, EC, 384, SHA384withECDSAinP1363Format",
    "15, Ed25519, 255, Ed25519",
    "16, Ed448, 448, Ed448"
  })
  void verifiesWhatTheJdkSignedAndNothingElse(int number, String kind, int bits, String scheme)
      throws GeneralSecurityException {
    Algorithm algorithm = Algorithm.of(number).orElseThrow();
    KeyPairGenerator generator = KeyPairGenerator.getInstance(kind);
    generator.initialize(bits);
    KeyPair pair = generator.generateKeyPair();
    byte[] encoded = pair.getPublic().getEncoded();
    byte[] key = Arrays.copyOfRange(encoded, encoded.length - algorithm.keyBytes(), encoded.length);
    Signature signer = Signature.getInstance(scheme);
    signer.initSign(pair.getPrivate());
    signer.update(DATA);
    byte[] signature = signer.sign();

    assertThat(algorithm.verify(key, DATA, signature)).isTrue();
    assertThat(algorithm.verify(key, new byte[1], signature)).isFalse();
    assertThat(algorithm.verify(key, DATA, new byte[signature.length])).isFalse();
    key[5] ^= 1;
    assertThat(algorithm.verify(key, DATA, signature)).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void malformedKeysAndSignaturesAreFalse(Algorithm algorithm) {
    byte[] key = new byte[algorithm.keyBytes()];
    for (int length : new int[] {0, 64, 96, 114}) {
      Arrays.fill(key, (byte) 0);
      assertThat(algorithm.verify(key, DATA, new byte[length])).isFalse();
      Arrays.fill(key, (byte) -1);
      assertThat(algorithm.verify(key, DATA, new byte[length])).isFalse();
    }
  }

  @Test
  void signsAsInRfc6979() {
    HexFormat hex = HexFormat.of();
    SigningKey key =
        SigningKey.of(
            hex.parseHex("c9afa9d845ba75166b5c215767b1d6934e50c3db36e89b127b8a622b120f6721"));

    assertThat(hex.formatHex(key.sign(DATA)))
        .isEqualTo(
            "efd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716"
                + "f7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8");
    assertThat(SigningKey.ALGORITHM.verify(key.publicKey(), DATA, key.sign(DATA))).isTrue();
  }
}
