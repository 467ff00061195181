package org.lanspan.lab.dns;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dnsperf;
import org.lanspan.lab.scripted.ScriptedDevice;

/** DNS over TLS, with GnuTLS (kdig) and OpenSSL as the clients. */
@LabTest
class TlsIT {
  private static final String LASER = "laser.iot.home.arpa";
  private static final String ADDRESS = "192.168.2.20";
  private static final String CONFIGURATION = with("");

  private Lab lab;
  private HomeNetwork home;
  private Lanspan lanspan;
  private Path certificate;

  @BeforeAll
  void build(Lab shared) {
    lab = shared;
    home = HomeNetwork.in(lab);
    new ScriptedDevice(home.iot().host("laser", 20), home.iot(), Family.IPV4)
        .serve("laser.local. 4500 A " + ADDRESS);
    lanspan = new Lanspan(home.gateway());
    certificate = lab.write("own.crt", lanspan.command("identity", "--certificate").output());
    lanspan.start(CONFIGURATION);
  }

  @Test
  void kdigTrustsTheCertificateThatWasPrintedBeforeTheFirstRun() {
    assertThat(kdig(certificate).output()).contains("TLS1.3", ADDRESS, "PADDING");
  }

  @Test
  void theTlsaRecordPinsTheKey() {
    String tlsa = lanspan.command("identity", "--tlsa").output().strip();
    assertThat(tlsa).startsWith("_8853._tcp.lanspan.home.arpa. IN TLSA 3 1 1 ");
    byte[] digest = HexFormat.of().parseHex(tlsa.substring(tlsa.length() - 64));

    assertThat(kdig(pin(digest), "+tls").output()).contains(ADDRESS);
    digest[0]++;
    assertThat(kdig(pin(digest), "+tls").status()).isNotZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1_2", "TLSv1_3"})
  void aSessionIsResumed(String version) {
    assertThat(home.client().run(tlsClient("resume", version)).lines())
        .containsExactly("new", "resumed");
  }

  @Test
  void theOperatorsFilesAreFollowedAndAHalfWrittenRenewalLosesNothing() {
    Path first = issue("first");
    Path second = issue("second");
    Path live = lab.newPath("live");
    install(first + ".crt", live + ".crt");
    install(first + ".key", live + ".key");
    try {
      reload(with("option certificate '%s.crt'\noption private_key '%1$s.key'\n".formatted(live)));
      Wait.eventually(() -> assertThat(kdig(Path.of(first + ".crt")).output()).contains(ADDRESS));

      install(second + ".crt", live + ".crt");
      assertThat(kdig(Path.of(first + ".crt")).output()).contains(ADDRESS);
      assertThat(lanspan.status().item("server", "identity").problems())
          .singleElement()
          .asString()
          .contains("does not hold the key");

      install(second + ".key", live + ".key");
      assertThat(kdig(Path.of(second + ".crt")).output()).contains(ADDRESS);
      assertThat(kdig(Path.of(first + ".crt")).status()).isNotZero();
      assertThat(lanspan.status().item("server", "identity").problems()).isEmpty();
    } finally {
      reload(CONFIGURATION);
    }
    Wait.eventually(() -> assertThat(kdig(certificate).output()).contains(ADDRESS));
  }

  @Test
  void aFloodOfHandshakesHoldsUpNeitherUdpNorAnotherClient() {
    Host flooder = home.lan().host("flooder", 66);
    assertThat(home.dig().lookup(LASER, "A")).containsExactly(ADDRESS);
    Program flood = flooder.start("flood", tlsClient("flood", "TLSv1_3")).awaitLog("flooding");

    Dnsperf.Totals udp =
        new Dnsperf(home.dig(), List.of(LASER + " A"), 3, "-Q", "200", "-t", "1").totals();
    Host.Result other = kdig(certificate);
    assertThat(flood.isAlive()).as(flood.log()).isTrue();
    flood.stop();

    assertThat(udp.noError()).isPositive().isEqualTo(udp.sent());
    assertThat(other.output()).contains(ADDRESS);
    assertThat(lanspan.status().item("server", "streams").counter("handshakes_delayed"))
        .isPositive();
  }

  private static String with(String options) {
    return HomeNetwork.CONFIGURATION.replace(
        "config dns\n", "config dns\nlist listen_tls '192.168.1.1:8853'\n" + options);
  }

  private static String pin(byte[] digest) {
    return "+tls-pin=" + Base64.getEncoder().encodeToString(digest);
  }

  private void reload(String configuration) {
    lanspan.configure(configuration);
    assertThat(lanspan.command("reload").status()).isZero();
  }

  private String[] tlsClient(String mode, String version) {
    String script = lab.resource("tls_client.py").toString();
    return new String[] {Prerequisites.PYTHON, script, home.lan().v4(1), "8853", mode, version};
  }

  private Host.Result kdig(Path trusted) {
    return kdig("+tls-ca=" + trusted, "+tls-hostname=lanspan.home.arpa");
  }

  private Host.Result kdig(String trust, String name) {
    return home.client()
        .attempt(
            "kdig",
            "@" + home.lan().v4(1),
            "-p",
            "8853",
            "+timeout=15",
            "+retry=0",
            trust,
            name,
            LASER);
  }

  /** Makes STEM.crt and STEM.key, and gives the stem. */
  private Path issue(String name) {
    Path stem = lab.newPath(name);
    String command =
        "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=%s -keyout %s.key -out %2$s.crt"
            + " -addext subjectAltName=DNS:lanspan.home.arpa";
    home.gateway().run(command.formatted(name, stem).split(" ", -1));
    return stem;
  }

  private void install(String from, String to) {
    home.gateway().run("install", "-m", "644", from, to);
  }
}
