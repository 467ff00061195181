package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.lanspan.dnssd.AddressFilter;

/** Hosts and records that are no ordinary service's, and those of another link. */
class HostVisibilityTest extends DeviceFixture {
  private static final String ODDITIES =
      PRINTER
          + """
          nas.local. 120 A 192.168.7.30
          files.local. 120 CNAME nas.local.
          30.7.168.192.in-addr.arpa. 120 PTR nas.local.
          nas.local. 120 TXT "lone"
          nas._device-info._tcp.local. 4500 TXT "model=NAS"
          a._device-info._tcp.local. 4500 TXT "model=Laser"
          """;
  private static final String OWN_HOST =
      """
      _ipp._tcp.local. 4500 PTR a._ipp._tcp.local.
      a._ipp._tcp.local. 120 SRV 0 0 631 a._ipp._tcp.local.
      a._ipp._tcp.local. 4500 TXT "rp=print"
      a._ipp._tcp.local. 120 A 192.168.7.20
      """;

  /** Its IPv6 address is in no link's subnet. */
  private static final String REFLECTED =
      printer("a", "192.168.1.20", "2001:db8::20")
          + LISTING
          + "a._device-info._tcp.local. 4500 TXT \"model=Laser\"";

  @ParameterizedTest
  @CsvSource({
    "nas.host.test A, 1, 0, 0",
    "files.host.test CNAME, 1, 0, 0",
    "30.7.168.192.in-addr.arpa PTR, 1, 0, 0",
    "nas.host.test TXT, 1, 0, 0",
    "nas._device-info._tcp.svc.test TXT, 1, 1, 0",
    "a._device-info._tcp.svc.test TXT, 1, 1, 1",
    "a.host.test A, 1, 1, 1"
  })
  void aShareOfEverythingShowsWhatBelongsToNoService(
      String question, int everything, int everyName, int oneType) {
    assertSeen(question, List.of(), List.of(), everything);
    assertSeen(question, List.of(), List.of("*"), everyName);
    assertSeen(question, List.of("_ipp._tcp.local"), List.of(), oneType);
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void anInstanceThatIsItsOwnHostResolves(boolean guest, boolean additionals) {
    share(List.of("_ipp._tcp.local"), List.of());
    Client client = guest ? GUEST : NEAR;
    device(OWN_HOST).sendsAdditionals = additionals;
    String address = "a._ipp._tcp.host.test. 10 A 192.168.7.20";

    assertThat(ask(BROWSE, client).additionals()).contains(address);
    assertThat(ask(SRV, client).records()).singleElement().asString().endsWith("_tcp.host.test.");
    assertThat(ask("a._ipp._tcp.host.test A", client).records()).containsExactly(address);
    Pending absent = ask("a._ipp._tcp.host.test AAAA", client);
    absent.noData();
    assertThat(absent.tookMillis).isLessThan(500);
    clock.advance(300_000);
    assertThat(ask("a._ipp._tcp.host.test A", client).records()).containsExactly(address);
    clock.advance(300_000);
    Following watch = watch("a._ipp._tcp.host.test A", client);
    clock.advance(200);
    assertThat(watch.now()).hasSize(1);
  }

  @Test
  void theAddressOfAnOrdinaryInstanceIsDeniedAtOnce() {
    hear(PRINTER);
    assertThat(ask("a._ipp._tcp.svc.test A").answer).isInstanceOf(Answer.NoData.class);
    assertThat(questionsWithin(10_000)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {BROWSE, SRV, TXT, ADDRESS, TYPES, "a._ipp._tcp.svc.test ANY", "a.host.test ANY"})
  void whatAReflectorBringsFromAnotherLinkIsNotInThisLinksZone(String question) {
    for (Client client : List.of(NEAR, GUEST)) {
      for (boolean additionals : List.of(true, false)) {
        DeviceFixture scene = new DeviceFixture();
        scene.share(List.of(), List.of());
        scene.device(REFLECTED).sendsAdditionals = additionals;
        Following watch = scene.watch(question, client);
        for (int poll = 0; poll < 10; poll++) {
          assertThat(scene.poll(question, client)).as("at %d", scene.clock.now()).isEmpty();
          scene.clock.advance(50_000);
        }
        assertThat(watch.sets).containsExactly(List.of());

        scene.zone.configure(settings(200, false, false, false));
        assertThat(scene.poll(question, client)).isNotEmpty();
        assertThat(watch.now()).isNotEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {BROWSE, TXT, TYPES, "a.host.test AAAA", "a._device-info._tcp.svc.test TXT"})
  void anOpenZoneFollowsTheSubnetsOfOtherLinks(String question) {
    hear(REFLECTED);
    Following watch = watch(question);
    Answer.Found prepared = ask(question).found();
    assertThat(watch.now()).hasSize(1);

    zone.setRules(new Rules(SUBNETS, List.of()));
    assertThat(watch.now()).isEmpty();
    assertThat(prepared.current().getAsBoolean()).isFalse();
    assertThat(ask(question).noData().reason()).contains("another link's");
    assertThat(zone.link.addresses()).isEqualTo(filterWith(SUBNETS));

    zone.setRules(Rules.NONE);
    assertThat(watch.now()).hasSize(1);
  }

  @Test
  void aTxtOrATypeWhoseHostNobodyTellsIsShownAfterAWait() {
    zone.setRules(new Rules(SUBNETS, List.of()));
    device(LISTING + "a._ipp._tcp.local. 4500 TXT \"lone\"");
    assertThat(poll(TYPES)).hasSize(1);
    assertThat(clock.now()).isLessThan(600);
    assertThat(pollFor(TXT, 300_000, 20_000)).noneMatch(List::isEmpty);
    assertThat(pollFor(TYPES, 300_000, 20_000)).noneMatch(List::isEmpty);
  }

  private static AddressFilter filterWith(Map<String, List<Prefix>> subnets) {
    return new AddressFilter(
        "iot", up(0, "192.168.7.0/24", "fd00:7::/64").prefixes(), subnets, true);
  }

  /** By a query and by a subscription, each with an empty cache and with a full one. */
  private static void assertSeen(
      String question, List<String> types, List<String> names, int count) {
    for (boolean announced : List.of(false, true)) {
      for (boolean subscribes : List.of(false, true)) {
        DeviceFixture scene = new DeviceFixture();
        scene.share(types, names);
        VirtualDevice device = scene.device(ODDITIES);
        if (announced) {
          device.announce();
        }
        if (subscribes) {
          Following watch = scene.watch(question, GUEST);
          scene.clock.advance(2000);
          assertThat(watch.now()).as("%s %s", types, names).hasSize(count);
        } else {
          assertThat(scene.poll(question, GUEST)).as("%s %s", types, names).hasSize(count);
        }
      }
    }
  }
}
