package org.lanspan.lab.dns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.lab.dns.ResolverRecipes.recipe;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Resolvers;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/** dnsmasq and Unbound in front, with the recipes as they stand in docs/resolvers.md. */
@LabTest
class ResolversIT {
  /** What OpenWrt's defaults put in each resolver's way. */
  private static final String STRICT_DNSMASQ = "stop-dns-rebind\nbogus-priv\ndomain-needed\n";

  private static final String STRICT_UNBOUND =
      """
      server:
        private-address: 192.168.0.0/16
        private-address: fc00::/7
        cache-min-ttl: 120
      """;

  /** See {@link HomeNetwork#PATIENT_CONFIGURATION}. */
  private static final String PATIENT = "option gather_ms '800'\n";

  private static final String IPV6_REVERSE = "0.2." + "0.".repeat(22) + "2.0.0.0.0.0.d.f.ip6.arpa.";

  enum Resolver {
    DNSMASQ,
    UNBOUND
  }

  private final ServiceRecords printer =
      new ServiceRecords("Office\\032Printer", "_ipp._tcp", "laser", "192.168.2.20");

  private HomeNetwork home;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    ScriptedDevice device =
        new ScriptedDevice(home.iot().host("laser", 20), home.iot(), Family.IPV4);
    device.serve(printer.records());
    device.serve("laser.local. 120 AAAA fd00:2::20", printer.hostAddress());
    device.serve("20.2.168.192.in-addr.arpa. 120 PTR laser.local.");
    device.serve(IPV6_REVERSE + " 120 PTR laser.local.");
    device.serveMany(70, "_raop._tcp");
    new Lanspan(home.gateway()).start(recipe("/etc/config/lanspan") + PATIENT);
    dnsmasq(port(Resolver.DNSMASQ), recipe("/etc/dnsmasq.d/lanspan.conf"));
    unbound(port(Resolver.UNBOUND), recipe("/etc/unbound/unbound.conf.d/lanspan.conf"));
  }

  @ParameterizedTest
  @EnumSource
  void aClientFindsTheDomainsBrowsesAndResolves(Resolver resolver) {
    Dig dig = through(port(resolver));
    String name = printer.nameIn("iot.home.arpa.");

    assertThat(dig.lookup("lb._dns-sd._udp.home.arpa", "PTR")).contains("iot.home.arpa.");
    assertThat(dig.lookup("lb._dns-sd._udp.0.1.168.192.in-addr.arpa", "PTR"))
        .contains("iot.home.arpa.");
    assertThat(dig.lookup("_ipp._tcp.iot.home.arpa", "PTR")).containsExactly(name);
    assertThat(dig.lookup(name, "SRV")).containsExactly("0 0 631 laser.iot.home.arpa.");
    assertThat(dig.lookup(name, "TXT")).containsExactly("\"txtvers=1\"");
  }

  @ParameterizedTest
  @EnumSource
  void privateAddressesPassWithTheirShortTtl(Resolver resolver) {
    Dig dig = through(port(resolver));

    assertThat(dig.lookup("laser.iot.home.arpa", "AAAA")).containsExactly("fd00:2::20");
    Dig.Reply reply = dig.ask("laser.iot.home.arpa", "A");
    assertThat(reply.data()).containsExactly("192.168.2.20");
    assertThat(reply.answers().get(0).ttl()).isLessThanOrEqualTo(10);
  }

  @ParameterizedTest
  @EnumSource
  void reverseLookupsPass(Resolver resolver) {
    for (String address : List.of("192.168.2.20", "fd00:2::20")) {
      assertThat(through(port(resolver)).ask("-x", address).data())
          .containsExactly("laser.iot.home.arpa.");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBrowseTooLargeForUdpPasses(Resolver resolver) {
    assertThat(through(port(resolver)).lookup("_raop._tcp.iot.home.arpa", "PTR")).hasSize(70);
  }

  @ParameterizedTest
  @EnumSource
  void aNameNobodyHasGetsNoDataAndLeavesTheZoneUsable(Resolver resolver) {
    Dig dig = through(port(resolver));

    assertThat(dig.ask("nobody.iot.home.arpa", "A")).matches(Dig.Reply::isNoData);
    assertThat(dig.lookup("unit-1.iot.home.arpa", "A")).containsExactly("192.168.2.100");
  }

  @Test
  void withoutTheRecipeRebindProtectionAndBuiltInZonesGetInTheWay() {
    dnsmasq(5401, "server=/home.arpa/127.0.0.1#5300\n");
    unbound(
        5402,
        """
        server:
          do-not-query-localhost: no
        forward-zone:
          name: "iot.home.arpa."
          forward-addr: 127.0.0.1@5300
        """);

    assertThat(through(5401).lookup("iot.home.arpa", "SOA")).hasSize(1);
    assertThat(through(5401).lookup("laser.iot.home.arpa", "A")).isEmpty();
    assertThat(through(5402).ask("laser.iot.home.arpa", "A").status()).isEqualTo("NXDOMAIN");
  }

  private void dnsmasq(int port, String settings) {
    Resolvers.dnsmasq(home.gateway(), home.lan().v4(1), port, STRICT_DNSMASQ + settings);
  }

  private void unbound(int port, String settings) {
    Resolvers.unbound(home.gateway(), home.lan().v4(1), port, STRICT_UNBOUND + settings);
  }

  private static int port(Resolver resolver) {
    return resolver == Resolver.DNSMASQ ? 53 : 54;
  }

  private Dig through(int port) {
    return new Dig(home.client(), home.lan().v4(1), port);
  }
}
