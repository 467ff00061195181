package org.lanspan.crypto;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads certificates and private keys from a PEM (RFC 7468) or DER file, and writes PEM blocks.
 * Each error names the file and the cause.
 */
public final class Pem {
  private static final int MAX_BYTES = 512 * 1024;
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END ", Pattern.DOTALL);

  private final String file;
  private final String content;

  private Pem(String file, String content) {
    this.file = file;
    this.content = content;
  }

  public static Pem read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (NoSuchFileException e) {
      throw new IOException(file + " does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IOException(file + " may not be read by this user", e);
    } catch (IOException e) {
      throw new IOException(file + " cannot be read: " + e.getMessage(), e);
    }
    if (bytes.length > MAX_BYTES) {
      throw new IOException(file + " is too large to be a certificate or key");
    }
    return new Pem(file.toString(), new String(bytes, ISO_8859_1));
  }

  /** Text that was given in place of a file. */
  public static Pem of(String text) {
    return new Pem("the PEM text", text);
  }

  /** One block, with a final line break. */
  public static String text(String label, byte[] der) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
  }

  /** The certificates in a file, in order; never none. */
  public static List<X509Certificate> certificates(Path file) throws IOException {
    return read(file).certificates();
  }

  public List<X509Certificate> certificates() throws IOException {
    List<X509Certificate> chain = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] der : blocks("CERTIFICATE")) {
        chain.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(der)));
      }
    } catch (CertificateException e) {
      throw new IOException(file + " holds something that is not a valid certificate", e);
    }
    return chain;
  }

  /** The certificate's key: PKCS #8, or the traditional form for RSA (PKCS #1) or EC (SEC 1). */
  public PrivateKey privateKey(X509Certificate certificate) throws IOException {
    if (content.contains("ENCRYPTED")) {
      throw new IOException(file + " has a passphrase; remove it with `openssl pkey`");
    }
    PublicKey owner = certificate.getPublicKey();
    byte[] der = blocks("PRIVATE KEY").get(0);
    try {
      PrivateKey key = decode(der, owner);
      if (belongTogether(key, owner)) {
        return key;
      }
      throw new InvalidKeyException("a key of the right kind");
    } catch (GeneralSecurityException e) {
      throw new IOException(file + " does not hold the key of the first certificate", e);
    }
  }

  /** What stands before the first block, which other readers skip (RFC 7468 §2). */
  public String preamble() {
    return content.substring(0, Math.max(0, content.indexOf("-----BEGIN "))).strip();
  }

  private List<byte[]> blocks(String label) throws IOException {
    int begun = content.split("-----BEGIN ", -1).length - 1;
    if (begun == 0 && !content.isEmpty() && content.charAt(0) == Der.SEQUENCE) {
      return List.of(content.getBytes(ISO_8859_1));
    }
    List<byte[]> found = new ArrayList<>();
    for (Matcher block = BLOCK.matcher(content); block.find(); begun--) {
      if (block.group(1).endsWith(label)) {
        found.add(base64(block.group(2)));
      }
    }
    if (begun > 0) {
      throw new IOException(file + " is cut short");
    }
    if (found.isEmpty()) {
      throw new IOException(file + " holds no " + label.toLowerCase(Locale.ROOT));
    }
    return found;
  }

  private byte[] base64(String text) throws IOException {
    try {
      return Base64.getMimeDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new IOException(file + " is damaged", e);
    }
  }

  private static PrivateKey decode(byte[] der, PublicKey owner) throws GeneralSecurityException {
    KeyFactory factory = KeyFactory.getInstance(owner.getAlgorithm());
    try {
      return factory.generatePrivate(new PKCS8EncodedKeySpec(der));
    } catch (InvalidKeySpecException traditional) {
      // PKCS #8 is the traditional form behind the algorithm's identifier (RFC 5208 §5).
      byte[] wrapped =
          Der.sequence(
              Der.of(Der.INTEGER, new byte[1]),
              Der.first(owner.getEncoded()),
              Der.of(Der.OCTET_STRING, der));
      return factory.generatePrivate(new PKCS8EncodedKeySpec(wrapped));
    }
  }

  private static boolean belongTogether(PrivateKey key, PublicKey owner)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    signature.initSign(key);
    signature.update(owner.getEncoded());
    byte[] proof = signature.sign();
    signature.initVerify(owner);
    signature.update(owner.getEncoded());
    return signature.verify(proof);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pem pem && file.equals(pem.file) && content.equals(pem.content);
  }

  @Override
  public int hashCode() {
    return content.hashCode();
  }
}
