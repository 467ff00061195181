package org.lanspan.crypto;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.lanspan.crypto.Der.sequence;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.util.HexFormat;
import javax.security.auth.x500.X500Principal;

/** Makes a P-256 key and its certificate (RFC 5280), valid at any date that a clock may show. */
public final class SelfSigned {
  private static final String ECDSA_WITH_SHA256 = "2a8648ce3d040302";
  private static final String SUBJECT_ALT_NAME = "551d11";
  private static final String BASIC_CONSTRAINTS = "551d13";
  private static final String EXTENDED_KEY_USAGE = "551d25";
  private static final String SERVER_AUTH = "2b06010505070301";
  private static final String CLIENT_AUTH = "2b06010505070302";
  private static final int VERSION_TAG = 0xA0;
  private static final int EXTENSIONS_TAG = 0xA3;
  private static final int DNS_NAME_TAG = 0x82;

  private SelfSigned() {}

  /** The certificate and then the private key, as PEM. */
  public static String forHost(String hostname) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"));
    KeyPair pair = generator.generateKeyPair();
    byte[] algorithm = sequence(oid(ECDSA_WITH_SHA256));
    byte[] body = body(hostname, pair.getPublic(), algorithm);
    Signature signature = Signature.getInstance("SHA256withECDSA");
    signature.initSign(pair.getPrivate());
    signature.update(body);
    byte[] certificate =
        sequence(body, algorithm, Der.of(Der.BIT_STRING, new byte[1], signature.sign()));
    return Pem.text("CERTIFICATE", certificate)
        + Pem.text("PRIVATE KEY", pair.getPrivate().getEncoded());
  }

  private static byte[] body(String hostname, PublicKey key, byte[] algorithm) {
    BigInteger serial = new BigInteger(120, new SecureRandom()).setBit(120);
    // Trust stores find a root by its name, so two instances must not share one.
    byte[] name = new X500Principal("CN=Lanspan " + serial.toString(16).substring(23)).getEncoded();
    return sequence(
        Der.of(VERSION_TAG, Der.of(Der.INTEGER, new byte[] {2})),
        Der.of(Der.INTEGER, serial.toByteArray()),
        algorithm,
        name,
        sequence(
            Der.of(Der.UTC_TIME, "700101000000Z".getBytes(US_ASCII)),
            Der.of(Der.GENERALIZED_TIME, "99991231235959Z".getBytes(US_ASCII))),
        name,
        key.getEncoded(),
        Der.of(
            EXTENSIONS_TAG,
            sequence(
                extension(BASIC_CONSTRAINTS),
                extension(EXTENDED_KEY_USAGE, oid(SERVER_AUTH), oid(CLIENT_AUTH)),
                extension(SUBJECT_ALT_NAME, Der.of(DNS_NAME_TAG, hostname.getBytes(US_ASCII))))));
  }

  private static byte[] extension(String id, byte[]... values) {
    return sequence(oid(id), Der.of(Der.OCTET_STRING, sequence(values)));
  }

  private static byte[] oid(String encoded) {
    return Der.of(Der.OBJECT_IDENTIFIER, HexFormat.of().parseHex(encoded));
  }
}
