package org.lanspan.dnssd;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Client;
import org.lanspan.dnssd.Visibility.Route;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;

/** The source is lan, whose /16 holds guest's /24. */
class VisibilityTest {
  private static final Map<String, List<Prefix>> SUBNETS =
      Map.of(
          "lan", List.of(Prefix.parse("10.1.0.0/16")),
          "guest", List.of(Prefix.parse("10.1.3.0/24")),
          "iot", List.of(Prefix.parse("10.2.0.0/24")));
  private static final AddressFilter LAN = lan(true);
  private static final Name INSTANCE = Names.parse("Laser._ipp._tcp.local");
  private static final Name HOST = Names.parse("box.local");
  private static final Client GUEST = new Client(Addresses.parse("10.1.3.9"), true);

  @ParameterizedTest
  @CsvSource({
    "10.1.0.5, UNICAST, shown 1",
    "10.1.0.5 fe80::5, LOCAL, shown 1",
    "10.1.0.5 10.2.0.5, UNICAST, shown 1",
    "fd00:99::5, UNICAST, shown 1",
    "10.1.0.5 2001:db8::5, UNICAST_OTHER_REALM, shown 1",
    "10.1.0.5, UNICAST_OTHER_REALM, box.local has only private addresses",
    "fe80::5 0.0.0.0, LOCAL, box.local has only link-local and unroutable addresses",
    "10.2.0.5, UNICAST, elsewhere",
    "10.1.3.5, LOCAL, elsewhere",
    "10.2.0.5 2001:db8::5, UNICAST, elsewhere"
  })
  void aServiceIsDecidedByItsHostsAddresses(String addresses, Route route, String expected) {
    assertThat(outcome(new Visibility(Sight.ALL, LAN, route).decide(service(addresses))))
        .isEqualTo(expected);
  }

  @Test
  void withoutSuppressionOnlyLocalClientsAreSparedLinkLocalAddresses() {
    ServiceInstance service = service("10.2.0.5 fe80::5");
    assertThat(Stream.of(Route.UNICAST, Route.LOCAL))
        .map(route -> outcome(new Visibility(Sight.ALL, lan(false), route).decide(service)))
        .containsExactly("shown 2", "shown 1");
    assertThat(List.of(LAN, lan(false), AddressFilter.REGISTRATIONS))
        .map(AddressFilter::knowsOtherLinks)
        .containsExactly(true, false, false);
  }

  @Test
  void whatIsMissingIsNamed() {
    Visibility all = new Visibility(Sight.ALL, LAN, Route.UNICAST);
    assertThat(all.decide(ServiceInstance.read((name, type) -> List.of(), INSTANCE, List.of())))
        .isEqualTo(new Decision.Unresolved(INSTANCE, "no SRV of Laser._ipp._tcp.local was heard"));
    assertThat(all.decide(service("")))
        .isEqualTo(new Decision.Unresolved(HOST, "no address of box.local was heard"));
  }

  @ParameterizedTest
  @CsvSource({
    ", , true, true",
    ", *, true, false",
    "_ipp._tcp.local, , true, false",
    "_ipp._tcp.local, las*, true, false",
    "_ipp._tcp.local, Ink*, false, false",
    "_ssh._tcp.local, , false, false"
  })
  void aHostAndItsDeviceInfoGoWithItsServicesUnlessEverythingIsShared(
      String type, String name, boolean withService, boolean alone) {
    Share share =
        new Share(
            "s",
            "lan",
            Audience.parse(List.of("guest")),
            Stream.ofNullable(type).map(Names::parse).toList(),
            Stream.ofNullable(name).toList());
    Rules rules = new Rules(SUBNETS, List.of(share));
    ServiceInstance service = service("10.1.0.5");
    Device device = service.device().orElseThrow();
    DnsSdName info = DnsSdName.of(DnsSdName.of(HOST).deviceInfo());
    Decision shown = new Decision.Shown(Optional.of(share), device.addressRecords());
    Decision hidden = new Decision.NoRule();

    for (Visibility visibility :
        List.of(
            Visibility.inLocal(rules, LAN, "guest"),
            Visibility.byUnicast(rules, LAN, Audience.parse(List.of("lan")), GUEST))) {
      assertThat(visibility.decide(service)).isEqualTo(withService ? shown : hidden);
      assertThat(visibility.decide(device, () -> Stream.of(service)))
          .isEqualTo(withService ? shown : hidden);
      assertThat(visibility.decide(device, Stream::empty)).isEqualTo(alone ? shown : hidden);
      assertThat(visibility.showsLoneTxt(info, () -> Stream.of(service))).isEqualTo(withService);
      assertThat(visibility.showsLoneTxt(info, Stream::empty)).isEqualTo(alone);
      assertThat(visibility.mayShow(DnsSdName.of(INSTANCE))).isEqualTo(withService);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_services._dns-sd._udp.local",
        "_ipp._tcp.local",
        "box._device-info._tcp.local",
        "box.local",
        "5.0.1.10.in-addr.arpa"
      })
  void withoutARuleNothingNeedsAsking(String name) {
    Rules rules = new Rules(SUBNETS, List.of());
    DnsSdName asked = DnsSdName.of(Names.parse(name));
    Audience lan = Audience.parse(List.of("lan"));
    Client onLan = new Client(Addresses.parse("10.1.0.9"), true);

    assertThat(Visibility.inLocal(rules, LAN, "guest").mayShow(asked)).isFalse();
    assertThat(Visibility.byUnicast(rules, LAN, lan, GUEST).mayShow(asked)).isFalse();
    assertThat(Visibility.byUnicast(rules, LAN, lan, onLan).mayShow(asked)).isTrue();
  }

  private static AddressFilter lan(boolean enabled) {
    return new AddressFilter("lan", SUBNETS.get("lan"), SUBNETS, enabled);
  }

  private static ServiceInstance service(String addresses) {
    List<InetAddress> parsed =
        Stream.of(addresses.split(" ")).filter(it -> !it.isEmpty()).map(Addresses::parse).toList();
    SRVRecord srv = (SRVRecord) ZoneText.record(INSTANCE + " 120 SRV 0 0 631 " + HOST);
    return ServiceInstance.of(srv, List.of(), List.of(), Device.of(HOST, parsed, 120));
  }

  private static String outcome(Decision decision) {
    if (decision instanceof Decision.Unusable unusable) {
      return unusable.elsewhere() ? "elsewhere" : unusable.reason();
    }
    return "shown " + ((Decision.Shown) decision).addressRecords().size();
  }
}
