package org.lanspan.update.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.JarBuilder;

class JarSignatureCheckTest {
  private static final byte[] CODE = {1, 2, 3};

  @TempDir static Path folder;
  private static BundleSigner vendor;
  private static BundleSigner stranger;
  private static JarSignatureCheck signers;
  private static Path signed;

  @BeforeAll
  static void sign() throws Exception {
    vendor = BundleSigner.make("vendor", folder);
    stranger = BundleSigner.make("stranger", folder);
    signers = JarSignatureCheck.trusting(List.of(vendor.certificate()));
    signed = vendor.sign(bundle());
  }

  @Test
  void aJarSignedAsTheManualSaysIsTaken() throws Exception {
    Path jar = bundle().writeIn(folder);
    String store = " -keystore rsa.p12 -storepass secret ";
    tool("keytool -genkeypair -alias v -keyalg RSA -dname CN=v -startdate -9y -validity 1" + store);
    tool("keytool -exportcert -alias v -file rsa.der" + store);
    tool("jarsigner" + store + jar.getFileName() + " v");

    JarSignatureCheck both =
        JarSignatureCheck.trusting(List.of(vendor.certificate(), folder.resolve("rsa.der")));
    assertThatCode(() -> both.check(jar)).as("though it has expired").doesNotThrowAnyException();
    assertRefused(jar, "(CN=v) is not in `list trust`");
  }

  @Test
  void aSecondSignatureByAStrangerDoesNoHarm() {
    assertThatCode(() -> signers.check(stranger.sign(JarBuilder.of(signed))))
        .doesNotThrowAnyException();
  }

  @Test
  void anUnsignedJar() throws Exception {
    assertRefused(bundle().writeIn(folder), "not signed");
  }

  @Test
  void aChangedEntry() throws Exception {
    assertRefused(
        JarBuilder.of(signed).put("a/A.class", new byte[3]), "changed after it was signed");
  }

  @Test
  void aChangedHeader() throws Exception {
    assertRefused(JarBuilder.of(signed).version("9.0.0"), "changed after it was signed");
  }

  @Test
  void aRemovedEntry() throws Exception {
    assertRefused(JarBuilder.of(signed).remove("a/A.class"), "a/A.class is missing");
    assertRefused(
        JarBuilder.of(signed).remove("a/A.class").put("a/A.class/", new byte[0]), "is missing");
  }

  @Test
  void anEntryRemovedWithItsSectionOfTheManifest() throws Exception {
    String manifest;
    try (JarFile jar = new JarFile(signed.toFile(), false)) {
      byte[] bytes = jar.getInputStream(jar.getEntry(JarFile.MANIFEST_NAME)).readAllBytes();
      manifest = new String(bytes, ISO_8859_1).replaceAll("(?s)Name: a/A.class.*?\r\n\r\n", "");
    }
    assertRefused(
        JarBuilder.of(signed)
            .remove("a/A.class")
            .put(JarFile.MANIFEST_NAME, manifest.getBytes(ISO_8859_1)),
        "changed after it was signed");
  }

  @Test
  void anAddedEntryWhereverItHides() throws Exception {
    for (String name :
        List.of(
            "a/C.class", "META-INF/versions/17/a/A.class", "META-INF/x/A.SF", "META-INF/SIG-X")) {
      assertRefused(JarBuilder.of(signed).put(name, CODE), "no trusted key signed " + name);
    }
    assertRefused(JarBuilder.of(signed).put("a/C.class/", CODE), "not what it claims");
  }

  @Test
  void anAddedEntryThatAStrangerSigned() throws Exception {
    assertRefused(
        stranger.sign(JarBuilder.of(signed).put("a/C.class", CODE)), "only partly signed");
  }

  @Test
  void twoEntriesOfOneName() throws Exception {
    Path jar = JarBuilder.of(signed).put("a/Z.class", CODE).writeIn(folder);
    Files.writeString(jar, Files.readString(jar, ISO_8859_1).replace("a/Z.c", "a/A.c"), ISO_8859_1);

    assertRefused(jar, "a/A.class twice");
  }

  @Test
  void whatWouldNotFitInTheHeap() throws Exception {
    byte[] signature = new byte[JarSignatureCheck.MAX_SIGNATURE_BYTES];
    assertRefused(JarBuilder.of(signed).put("META-INF/X.SF", signature), "too large");
    assertRefused(bundle().put("x", new byte[JarSignatureCheck.MAX_UNPACKED_BYTES]), "too large");
  }

  @Test
  void aJarWithAlmostTheMostEntriesIsTaken() throws Exception {
    JarBuilder full = bundle();
    for (int n = 0; n < JarSignatureCheck.MAX_ENTRIES - 5; n++) {
      full.put("a/" + n + ".class", CODE);
    }

    assertThatCode(() -> signers.check(vendor.sign(full))).doesNotThrowAnyException();
  }

  @Test
  void damageIsRefusedOrLeavesTheContentAsItWas() throws Exception {
    byte[] good = Files.readAllBytes(signed);
    Path jar = folder.resolve("damaged.jar");
    Random random = new Random(7);
    int refusals = 0;
    for (int i = 0; i < 300; i++) {
      byte[] bytes =
          Arrays.copyOf(good, i % 10 == 0 ? 1 + random.nextInt(good.length) : good.length);
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      try {
        signers.check(Files.write(jar, bytes));
        try (JarFile taken = new JarFile(jar.toFile(), false)) {
          assertThat(taken.getInputStream(taken.getEntry("a/A.class"))).hasBinaryContent(CODE);
        }
      } catch (UpdateRefusedException e) {
        refusals++;
      }
      Files.delete(jar);
    }
    assertThat(refusals).isGreaterThan(150);
  }

  @Test
  void trustMustNameACertificate() {
    assertThatThrownBy(() -> JarSignatureCheck.trusting(List.of()))
        .hasMessageContaining("config update");
    assertThatThrownBy(() -> JarSignatureCheck.trusting(List.of(signed)))
        .hasMessageContaining("holds no certificate");
  }

  private static JarBuilder bundle() throws IOException {
    return JarBuilder.bundle("a", "1.0.0").put("a/A.class", CODE).put("a/B.class", CODE);
  }

  private static void assertRefused(JarBuilder jar, String reason) throws IOException {
    assertRefused(jar.writeIn(folder), reason);
  }

  private static void assertRefused(Path jar, String reason) {
    assertThatThrownBy(() -> signers.check(jar))
        .isInstanceOf(UpdateRefusedException.class)
        .hasMessageContaining(reason);
  }

  private static void tool(String line) throws Exception {
    String[] words = Stream.of(line.strip().split(" ")).toArray(String[]::new);
    words[0] = Path.of(System.getProperty("java.home"), "bin", words[0]).toString();
    Process process =
        new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
