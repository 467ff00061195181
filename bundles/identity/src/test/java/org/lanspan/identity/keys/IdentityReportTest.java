package org.lanspan.identity.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.api.control.Invocation;
import org.lanspan.wire.Names;

/** The stored keys are samples of format 1. OpenSSL and RFC 6605 §6.1 give their digests. */
class IdentityReportTest {
  private static final String TLSA =
      " IN TLSA 3 1 1 6BA4C0B99BFFBB81A7929541CDFEAB3FB7B3DCBC8715039E6C7F9AD9E3758EFC";
  private static final String DS =
      "example.net. IN DS 55648 13 2 B4C8C1FE2E7477127B27115656AD6256F424625BF5C1E2770CE6D6E37DF61D17";

  private final List<String> output = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();

  @TempDir Path folder;

  @BeforeEach
  void storeSamples() throws IOException {
    store("tls-v1.pem", "tls.pem");
    store("dnssec-v1.key", "dnssec.key");
  }

  @Test
  void thereIsATlsaRecordForEachPort() {
    print(Map.of("listen_tls", List.of("10.0.0.1:853", "[::1]:853", "10.0.0.1:8853")), "--tlsa");
    assertThat(output)
        .containsExactly(
            "_853._tcp.lanspan.home.arpa." + TLSA, "_8853._tcp.lanspan.home.arpa." + TLSA);
  }

  @Test
  void theDomainsDsComesFirst() {
    assertThat(print(Map.of("domain", "example.net", "dnssec", true), "--ds")).isZero();
    assertThat(output).hasSize(2).startsWith(DS);
    assertThat(output.get(1)).startsWith("a.example. IN DS 55648 13 2 ");
    assertThat(errors).isEmpty();
  }

  @Test
  void aDsOfUnsignedZonesComesOnlyOnRequestAndWithAWarning() {
    print(Map.of());
    assertThat(String.join("\n", output))
        .contains("BEGIN CERTIFICATE", "TLSA")
        .doesNotContain("PRIVATE", " IN DS ");
    print(Map.of(), "--ds");
    assertThat(errors).singleElement().asString().contains("option dnssec");
  }

  @Test
  void aDamagedKeyFailsAndPrintsNothingElse() throws IOException {
    Files.writeString(folder.resolve("dnssec.key"), "lanspan-key 1\n");
    assertThat(print(Map.of("dnssec", true))).isEqualTo(1);
    assertThat(output).isEmpty();
    assertThat(errors).singleElement().asString().contains("dnssec.key is damaged");
  }

  private void store(String sample, String file) throws IOException {
    try (InputStream in = getClass().getResourceAsStream(sample)) {
      Files.copy(in, folder.resolve(file));
    }
  }

  private int print(Map<String, ?> options, String... switches) {
    IdentityFiles files = new IdentityFiles(IdentitySettings.of(folder, options), errors::add);
    return new IdentityReport(files, List.of(Names.parse("a.example")))
        .print(
            new Invocation() {
              @Override
              public List<String> arguments() {
                return List.of();
              }

              @Override
              public List<String> option(String name) {
                return List.of(switches).contains(name) ? List.of("") : List.of();
              }

              @Override
              public void print(String line) {
                output.add(line);
              }

              @Override
              public void error(String line) {
                errors.add(line);
              }
            });
  }
}
