package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.zone.Apex;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Name;

/** Which zones a link has, and how clients learn of them (RFC 8766 §5.1 to §5.4). */
class ZonesTest extends ProxyFixture {
  @Test
  void aLinkHasARichTextZoneAHostZoneAndTheReverseZonesOfItsPrefixes() {
    assertThat(apexes())
        .containsExactly(
            "svc.test SERVICES",
            "host.test HOSTS",
            "7.168.192.in-addr.arpa REVERSE",
            "0.0.0.0.0.0.0.0.7.0.0.0.0.0.d.f.ip6.arpa REVERSE");
  }

  @Test
  void byDefaultOneZoneIsNamedForTheLink() {
    link.become(up(0));
    zone.configure(ZoneSettings.DEFAULT);
    assertThat(apexes()).containsExactly("iot.home.arpa SERVICES");
  }

  @Test
  void everyZoneListsTheFellows() {
    List<Name> fellows = List.of(Names.parse("other.home.arpa"));
    zone.configure(
        new ZoneSettings(Optional.empty(), Optional.empty(), 0, true, false, false, fellows));
    assertThat(zone.apexes()).hasSize(3).extracting(Apex::fellows).containsOnly(fellows);
  }

  @ParameterizedTest
  @CsvSource({"home.arpa, holds this server's name", "x.local, is in .local"})
  void aZoneThatCannotWorkIsReportedAndNotServed(String name, String problem) {
    Optional<Name> bad = Optional.of(Names.parse(name));
    zone.configure(new ZoneSettings(bad, Optional.empty(), 0, true, false, false, List.of()));
    assertThat(zone.apexes()).isEmpty();
    assertThat(zone.status().get(0).problems()).singleElement().asString().contains(problem);
  }

  @ParameterizedTest
  @CsvSource({
    "10.0.0.0/8, 1, 10.in-addr.arpa",
    "10.1.4.0/22, 4, 7.1.10.in-addr.arpa",
    "10.1.4.64/26, 1, 4.1.10.in-addr.arpa",
    "10.1.4.9/32, 1, 4.1.10.in-addr.arpa",
    "2001:db8:0:8::/61, 8, f.0.0.0.0.0.0.0.8.b.d.0.1.0.0.2.ip6.arpa"
  })
  void aPrefixOfAnyLengthHasReverseZones(String prefix, int count, String last) {
    assertThat(ReverseZones.apexes(Prefix.parse(prefix)))
        .hasSize(count)
        .endsWith(Names.parse(last));
  }

  @Test
  void aSmallSubnetAnswersForItsPartOfTheZoneOnly() {
    link.become(up(0, "192.168.7.64/26"));
    Name inside = Names.parse("127.7.168.192.in-addr.arpa");
    assertThat(zone.covers(apexOf(inside), inside)).isTrue();
    assertThat(zone.covers(apexOf(inside), Names.parse("128.7.168.192.in-addr.arpa"))).isFalse();
  }

  @Test
  void reverseZonesFollowRenumberingAndOutlastAShortOutage() {
    link.become(up(0, "10.0.9.0/24"));
    link.become(new LinkState.Down("unplugged"));
    clock.advance(ProxyZone.KEEP_PREFIXES_MILLIS - 1);
    assertThat(apexes()).hasSize(3).endsWith("9.0.10.in-addr.arpa REVERSE");
    clock.advance(1);
    assertThat(apexes()).hasSize(2);
  }

  @Test
  void domainsAreAnnouncedByMulticastOnlyIfConfigured() {
    browseDomains.addAll(List.of(Names.parse("lan.test"), Names.parse("svc.test")));
    browseDomainsChanged.run();
    assertThat(announcedWithin(10_000)).isEmpty();
    zone.configure(settings(200, true, false, true));
    assertThat(announcedWithin(10_000))
        .containsExactlyInAnyOrder(
            "b._dns-sd._udp.local. 4500 PTR lan.test.",
            "b._dns-sd._udp.local. 4500 PTR svc.test.",
            "lb._dns-sd._udp.local. 4500 PTR lan.test.",
            "db._dns-sd._udp.local. 4500 PTR svc.test.");
    browseDomains.remove(0);
    browseDomainsChanged.run();
    assertThat(announcedWithin(10_000))
        .containsExactlyInAnyOrder(
            "b._dns-sd._udp.local. 0 PTR lan.test.", "lb._dns-sd._udp.local. 0 PTR lan.test.");
  }

  @Test
  void aDomainForAPartOfTheSubnetIsNotAnnouncedToTheWholeLink() {
    browseDomains.add(Names.parse("lan.test"));
    admitted = client -> client.isIn(Prefix.parse("192.168.7.0/28"));
    zone.configure(settings(200, true, false, true));
    assertThat(announcedWithin(10_000)).isEmpty();
    admitted = client -> client.isIn(Prefix.parse("192.168.7.0/24"));
    browseDomainsChanged.run();
    assertThat(announcedWithin(10_000)).contains("b._dns-sd._udp.local. 4500 PTR lan.test.");
  }

  @Test
  void aLinkWhoseSubnetHoldsAnotherLinksIsToldItsOwnDomains() {
    Map<String, List<Prefix>> subnets =
        Map.of(
            "iot", List.of(Prefix.parse("192.168.0.0/16")),
            "guest", List.of(Prefix.parse("192.168.0.0/24"), Prefix.parse("192.168.77.0/24")));
    link.become(up(0, "192.168.0.0/16"));
    browseDomains.add(Names.parse("lan.test"));
    admitted = client -> Audience.parse(List.of("guest")).match(client, subnets).isPresent();
    zone.configure(settings(200, true, false, true));
    assertThat(announcedWithin(10_000)).isEmpty();
    admitted = client -> Audience.parse(List.of("iot")).match(client, subnets).isPresent();
    zone.setRules(new Rules(subnets, List.of()));
    assertThat(announcedWithin(10_000)).contains("b._dns-sd._udp.local. 4500 PTR lan.test.");
  }

  private List<String> announcedWithin(long millis) {
    return ZoneText.lines(
            packetsWithin(millis).stream()
                .flatMap(packet -> packet.answers().stream())
                .map(Resource::record)
                .toList())
        .stream()
        .distinct()
        .toList();
  }

  private List<String> apexes() {
    return zone.apexes().stream().map(apex -> Names.text(apex.name()) + " " + apex.role()).toList();
  }
}
