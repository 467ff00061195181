package org.lanspan.update.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.lanspan.crypto.Pem;

/**
 * Verifies that a trusted key signed every entry of an update's jar. Certificates only carry the
 * keys: their dates are ignored, since a gateway's clock may stand in 1970, and so is who issued
 * them.
 */
record JarSignatureCheck(List<PublicKey> keys) {
  static final int MAX_ENTRIES = 4096;
  static final int MAX_UNPACKED_BYTES = 32 << 20;

  /** The JDK holds the manifest and the signatures in the heap, several times over. */
  static final int MAX_SIGNATURE_BYTES = 1 << 20;

  /** Each header of the manifest and the signature files becomes several objects. */
  static final int MAX_HEADERS = 8 * MAX_ENTRIES;

  /** In a signature block, every two bytes can become an object. A chain takes a few KB. */
  static final int MAX_BLOCK_BYTES = 64 << 10;

  static JarSignatureCheck trusting(List<Path> files) throws UpdateRefusedException {
    if (files.isEmpty()) {
      throw new UpdateRefusedException(
          "no signer is trusted; add `list trust 'vendor.crt'` to `config update`");
    }
    List<PublicKey> keys = new ArrayList<>();
    for (Path file : files) {
      try {
        Pem.certificates(file).forEach(certificate -> keys.add(certificate.getPublicKey()));
      } catch (IOException e) {
        throw new UpdateRefusedException("trust: " + e.getMessage());
      }
    }
    return new JarSignatureCheck(keys);
  }

  /** Returns only if the jar is, entry for entry, what a trusted key signed. */
  void check(Path file) throws UpdateRefusedException {
    try {
      checkShape(file);
      try (JarFile jar = new JarFile(file.toFile(), true)) {
        checkEntries(jar);
        checkNoneRemoved(jar);
      }
    } catch (SecurityException e) {
      throw new UpdateRefusedException("it was changed after it was signed: " + e.getMessage());
    } catch (IOException | IllegalArgumentException e) {
      throw new UpdateRefusedException("it is not a jar, or it is damaged: " + e.getMessage());
    }
  }

  /** Runs before the JDK's verifier, which believes what an archive says of itself. */
  private static void checkShape(Path file) throws IOException, UpdateRefusedException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.size() > MAX_ENTRIES) {
        throw new UpdateRefusedException("it has more than " + MAX_ENTRIES + " entries");
      }
      Set<String> names = new HashSet<>();
      long unpacked = 0;
      long signatures = 0;
      long headers = 0;
      long blocks = 0;
      for (ZipEntry entry : zip.stream().toList()) {
        if (!names.add(entry.getName())) {
          throw new UpdateRefusedException("it holds " + entry.getName() + " twice");
        }
        long size = readThrough(zip, entry);
        unpacked += size;
        if (isReadByTheVerifier(entry)) {
          signatures += size;
          if (!entry.getName().matches("(?is).*\\.(MF|SF)")) {
            blocks += size;
          } else if (signatures <= MAX_SIGNATURE_BYTES) {
            headers += colonsIn(zip, entry);
          }
        }
        if (unpacked > MAX_UNPACKED_BYTES
            || signatures > MAX_SIGNATURE_BYTES
            || headers > MAX_HEADERS
            || blocks > MAX_BLOCK_BYTES) {
          throw new UpdateRefusedException("it is too large when unpacked");
        }
        // Nobody signs a folder, yet a look-up of X falls back to the entry X/.
        if (size != entry.getSize() || (entry.isDirectory() && size > 0)) {
          throw new UpdateRefusedException(
              "its entry " + entry.getName() + " is not what it claims to be");
        }
      }
    }
  }

  private void checkEntries(JarFile jar) throws IOException, UpdateRefusedException {
    List<JarEntry> content = jar.stream().filter(e -> !e.isDirectory() && !isSignature(e)).toList();
    for (JarEntry entry : content) {
      readThrough(jar, entry);
    }
    List<X509Certificate> signers = content.stream().flatMap(JarSignatureCheck::signersOf).toList();
    if (signers.isEmpty()) {
      throw new UpdateRefusedException(
          jar.stream().anyMatch(JarSignatureCheck::isSignature)
              ? "its signature is damaged, or made with an algorithm that Java no longer accepts"
              : "it is not signed; sign it with jarsigner");
    }
    if (signers.stream().noneMatch(this::isTrusted)) {
      throw new UpdateRefusedException(
          "its signer (" + signers.get(0).getSubjectX500Principal() + ") is not in `list trust`");
    }
    for (JarEntry entry : content) {
      if (signersOf(entry).noneMatch(this::isTrusted)) {
        throw new UpdateRefusedException(
            "it is only partly signed: no trusted key signed " + entry.getName());
      }
    }
  }

  /** The JDK does not miss an entry that was taken out. */
  private static void checkNoneRemoved(JarFile jar) throws IOException, UpdateRefusedException {
    Manifest manifest = jar.getManifest();
    for (var section : manifest.getEntries().entrySet()) {
      boolean signed =
          section.getValue().keySet().stream()
              .anyMatch(key -> key.toString().toUpperCase(Locale.ROOT).endsWith("-DIGEST"));
      ZipEntry entry = jar.getEntry(section.getKey());
      if (signed && (entry == null || !entry.getName().equals(section.getKey()))) {
        throw new UpdateRefusedException(
            "it was changed after it was signed: " + section.getKey() + " is missing");
      }
    }
  }

  private boolean isTrusted(X509Certificate certificate) {
    return keys.contains(certificate.getPublicKey());
  }

  /** The rest of each chain is only a claim. */
  private static Stream<X509Certificate> signersOf(JarEntry entry) {
    CodeSigner[] signers = entry.getCodeSigners();
    return Stream.ofNullable(signers)
        .flatMap(Stream::of)
        .map(signer -> (X509Certificate) signer.getSignerCertPath().getCertificates().get(0));
  }

  private static boolean isSignature(ZipEntry entry) {
    return entry.getName().matches("(?i)META-INF/[^/]+\\.(SF|RSA|DSA|EC)");
  }

  private static boolean isReadByTheVerifier(ZipEntry entry) {
    return entry.getName().matches("(?is)META-INF/.*\\.(MF|SF|RSA|DSA|EC)");
  }

  private static int colonsIn(ZipFile zip, ZipEntry entry) throws IOException {
    int colons = 0;
    try (InputStream in = new BufferedInputStream(zip.getInputStream(entry))) {
      for (int c = in.read(); c >= 0; c = in.read()) {
        colons += c == ':' ? 1 : 0;
      }
    }
    return colons;
  }

  /** Returns the entry's length, or any length over the limit. */
  private static long readThrough(ZipFile zip, ZipEntry entry) throws IOException {
    byte[] buffer = new byte[4096];
    long size = 0;
    try (InputStream in = zip.getInputStream(entry)) {
      for (int read = 0; read >= 0 && size <= MAX_UNPACKED_BYTES; read = in.read(buffer)) {
        size += read;
      }
    }
    return size;
  }
}
