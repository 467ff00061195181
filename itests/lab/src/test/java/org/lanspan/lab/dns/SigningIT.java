package org.lanspan.lab.dns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.dns.ResolverRecipes.recipe;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Resolvers;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/** BIND's and Unbound's validators, with the trust anchors that {@code identity} prints. */
@LabTest
class SigningIT {
  private static final String CONFIGURATION =
      HomeNetwork.PATIENT_CONFIGURATION.replace("config dns\n", "config dns\n  option dnssec '1'\n")
          + "  list visible_to 'lan'\n";

  private HomeNetwork home;
  private Lanspan lanspan;
  private List<String> anchors;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    ServiceRecords printer =
        new ServiceRecords("Office\\032Printer", "_ipp._tcp", "laser", "192.168.2.20");
    ScriptedDevice device =
        new ScriptedDevice(home.iot().host("laser", 20), home.iot(), Family.IPV4);
    device.serve(printer.records());
    device.serve("20.2.168.192.in-addr.arpa. 120 PTR laser.local.");
    device.serveMany(40, "_raop._tcp");
    lanspan = new Lanspan(home.gateway()).start(CONFIGURATION);
    anchors = lanspan.command("identity", "--ds").output().lines().toList();
  }

  @ParameterizedTest
  @CsvSource({
    "_ipp._tcp.iot.home.arpa, PTR, Office\\032Printer",
    "Office\\032Printer._ipp._tcp.iot.home.arpa, SRV, laser.iot.home.arpa",
    "LASER.iot.home.arpa, A, 192.168.2.20",
    "_raop._tcp.iot.home.arpa, PTR, unit-40",
    "lb._dns-sd._udp.home.arpa, PTR, iot.home.arpa",
    "iot.home.arpa, SOA, hostmaster"
  })
  void delvValidatesAnswersFromTheDomainsAnchorAlone(String name, String type, String data) {
    assertThat(delv(anchors.get(0), name, type)).contains("; fully validated", data);
  }

  @ParameterizedTest
  @CsvSource({"laser.iot.home.arpa, AAAA", "nobody.home.arpa, A", "iot.home.arpa, TXT"})
  void delvValidatesDenials(String name, String type) {
    assertThat(delv(anchors.get(0), name, type)).contains("; negative response, fully validated");
  }

  @Test
  void aReverseZoneHasAnAnchorOfItsOwnEvenIfClosed() {
    String anchor =
        anchors.stream().filter(it -> it.startsWith("2.168.192.")).findAny().orElseThrow();
    assertThat(delv(anchor, "20.2.168.192.in-addr.arpa", "PTR"))
        .contains("; fully validated", "laser.iot.home.arpa");
  }

  @Test
  void anotherAnchorValidatesNothing() {
    String wrong = anchors.get(0).replaceFirst("\\w{64}$", "0".repeat(64));
    assertThat(delv(wrong, "laser.iot.home.arpa", "A"))
        .contains("resolution failed")
        .doesNotContain("fully validated");
  }

  @Test
  void unboundValidatesAClosedZoneAndInfersNoDenialOfAnotherType() {
    String settings =
        recipe("/etc/unbound/unbound.conf.d/lanspan.conf").replaceAll(".*domain-insecure.*\n", "")
            + recipe("/etc/unbound/unbound.conf.d/lanspan-clients.conf")
            + anchors.stream()
                .map(anchor -> " trust-anchor: \"" + anchor + "\"\n")
                .collect(Collectors.joining("", "server:\n aggressive-nsec: yes\n", ""));
    Resolvers.unbound(home.gateway(), home.lan().v4(1), 53, settings);
    Dig dig = new Dig(home.client(), home.lan().v4(1), 53);

    Dig.Reply denial = dig.ask("unit-1.iot.home.arpa", "AAAA");
    assertThat(denial).matches(Dig.Reply::isNoData);
    assertThat(denial.flags()).contains("ad");
    Dig.Reply answer = dig.ask("unit-1.iot.home.arpa", "A");
    assertThat(answer.data()).containsExactly("192.168.2.100");
    assertThat(answer.flags()).contains("ad");
  }

  @Test
  void theAnchorOutlastsARestartAndIsPrintedWhileStopped() {
    lanspan.close();
    String stopped = lanspan.command("identity", "--ds").output();
    lanspan.start(CONFIGURATION);

    assertThat(stopped.lines()).containsExactly(anchors.get(0));
    assertThat(delv(anchors.get(0), "laser.iot.home.arpa", "A")).contains("; fully validated");
  }

  /** All that delv says, trusting one line of {@code identity --ds}. */
  private String delv(String anchor, String name, String type) {
    String statement =
        anchor.replaceFirst(
            "(.*) IN DS (.*) (\\w+)", "trust-anchors { $1 static-ds $2 \"$3\"; };\n");
    Host.Result result =
        home.client()
            .attempt(
                "delv",
                "@" + home.lan().v4(1),
                "-p" + Lanspan.PORT,
                "-a" + home.client().lab().write("anchor.conf", statement),
                "+root=" + anchor.substring(0, anchor.indexOf(' ')),
                name,
                type);
    return result.output() + result.errors();
  }
}
