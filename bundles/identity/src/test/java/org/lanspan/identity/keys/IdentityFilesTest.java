package org.lanspan.identity.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.stream.Identity;

/** The operator's files are made by OpenSSL. */
class IdentityFilesTest {
  private static final String EC = "ec -pkeyopt ec_paramgen_curve:P-256";

  private final List<String> complaints = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void theSelfSignedIdentityIsMadeOnceForTheHostNameAndKeptPrivate() throws Exception {
    X509Certificate made = certificate(files(Map.of("hostname", "gw.home.arpa")));
    made.verify(made.getPublicKey());
    assertThat(made.getSubjectAlternativeNames()).containsExactly(List.of(2, "gw.home.arpa"));
    assertThat(made.getNotBefore().toInstant()).isEqualTo(Instant.EPOCH);
    assertThat(Files.getPosixFilePermissions(folder.resolve("tls.pem")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(certificate(files(Map.of()))).isEqualTo(made);
  }

  @Test
  void theFirstStoredFormatIsStillRead() throws Exception {
    try (InputStream sample = getClass().getResourceAsStream("tls-v1.pem")) {
      Files.copy(sample, folder.resolve("tls.pem"));
    }
    assertThat(certificate(files(Map.of())).getSubjectAlternativeNames())
        .containsExactly(List.of(2, "sample.home.arpa"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lanspan", "-----END CERT", "-----BEGIN PRIV", "-----END PRIV"})
  void aDamagedStoredIdentityIsReportedAndNeverReplaced(String cutBefore) throws Exception {
    files(Map.of()).credentials();
    Path file = folder.resolve("tls.pem");
    String whole = Files.readString(file);
    String damaged = whole.substring(0, whole.indexOf(cutBefore));
    Files.writeString(file, damaged);
    assertThatThrownBy(files(Map.of())::credentials).hasMessageStartingWith(file + " ");
    assertThat(file).hasContent(damaged);
  }

  @ParameterizedTest
  @CsvSource({
    "rsa:2048, pkey",
    "rsa:2048, rsa -traditional",
    "rsa:2048, rsa -traditional -outform DER",
    EC + ", pkey",
    EC + ", ec",
    "ec -pkeyopt ec_paramgen_curve:P-384, ec -outform DER",
    "ed25519, pkey"
  })
  void keysAreReadInEachUsualForm(String kind, String conversion) throws Exception {
    issue("one", kind);
    openssl(conversion + " -in one.key -out converted");
    assertThat(operator("one.crt", "converted").credentials()).hasToString("CN=one");
  }

  @Test
  void aChainAndItsKeyMayShareAFileSavedOnWindows() throws Exception {
    issue("one", EC);
    issue("issuer", EC);
    String all = "\uFEFFBag Attributes\n" + text("one.key") + text("one.crt") + text("issuer.crt");
    Path file = Files.writeString(folder.resolve("all.pem"), all.replace("\n", "\r\n"));
    assertThat(files(Map.of("certificate", file.toString())).credentials().chain()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "one.crt, two.key, two.key does not hold the key of the first certificate",
    "one.crt, one.crt, one.crt holds no private key",
    "one.key, one.key, one.key holds no certificate",
    "one.crt, locked, locked has a passphrase; remove it with `openssl pkey`",
    "absent, one.key, absent does not exist"
  })
  void aMistakeNamesTheFileAndTheCause(String certificate, String key, String message)
      throws Exception {
    issue("one", EC);
    issue("two", EC);
    openssl("pkey -in one.key -aes128 -passout pass:secret -out locked");
    assertThatThrownBy(operator(certificate, key)::credentials).hasMessage(folder + "/" + message);
    assertThat(folder.resolve("tls.pem")).doesNotExist();
  }

  @Test
  void aRenewalTakesEffectOnceBothFilesAreWritten() throws Exception {
    issue("one", EC);
    issue("two", EC);
    IdentityFiles files = operator("one.crt", "one.key");
    Identity.Credentials first = files.credentials();
    Files.writeString(folder.resolve("one.crt"), text("two.crt"));
    assertThat(List.of(files.credentials(), files.credentials())).containsOnly(first);
    assertThat(files.status(Instant.now()).problems()).hasSize(1).isEqualTo(complaints);
    Files.writeString(folder.resolve("one.key"), text("two.key"));
    assertThat(files.credentials()).hasToString("CN=two");
    assertThat(files.status(Instant.now()).problems()).isEmpty();
  }

  @Test
  void anExpiredCertificateIsAProblem() throws Exception {
    issue("one", EC);
    IdentityFiles files = operator("one.crt", "one.key");
    Instant after = certificate(files).getNotAfter().toInstant().plusSeconds(1);
    assertThat(files.status(after).problems()).singleElement().asString().contains("expired");
  }

  private IdentityFiles files(Map<String, String> options) {
    return new IdentityFiles(IdentitySettings.of(folder, options), complaints::add);
  }

  private IdentityFiles operator(String certificate, String key) {
    return files(
        Map.of("certificate", folder + "/" + certificate, "private_key", folder + "/" + key));
  }

  private static X509Certificate certificate(IdentityFiles files) throws IOException {
    return files.credentials().chain().get(0);
  }

  private String text(String file) throws IOException {
    return Files.readString(folder.resolve(file));
  }

  private void issue(String name, String kind) throws InterruptedException, IOException {
    openssl(
        "req -x509 -nodes -newkey %s -subj /CN=%2$s -keyout %2$s.key -out %2$s.crt"
            .formatted(kind, name));
  }

  private void openssl(String arguments) throws InterruptedException, IOException {
    assumeTrue(
        Files.isExecutable(Path.of("/usr/bin/openssl")) || System.getenv("CI") != null,
        "this test needs OpenSSL");
    Process process =
        new ProcessBuilder(("/usr/bin/openssl " + arguments).split(" ", -1))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
