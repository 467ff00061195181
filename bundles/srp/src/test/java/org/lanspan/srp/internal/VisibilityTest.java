package org.lanspan.srp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.wire.Names;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Type;

/**
 * The rig's client is on {@code guest}, and the registrations are closed to all but {@code lan}.
 */
class VisibilityTest extends RegistrarFixture {
  private static final Client INSIDER = new Client(Addresses.parse("192.168.9.10"), true);
  private static final Share LIGHTS = share("_hap._udp.local", "li*");

  private static Share share(String type, String pattern) {
    Audience guests = Audience.parse(List.of("guest"));
    return new Share("some", Share.REGISTRAR, guests, List.of(Names.parse(type)), List.of(pattern));
  }

  private void rules(Share... shares) {
    Map<String, List<Prefix>> subnets =
        Map.of(
            "guest", List.of(Prefix.parse("192.168.1.0/24")),
            "lan", List.of(Prefix.parse("192.168.9.0/24")));
    srp.engine.zone.setRules(new Rules(subnets, List.of(shares)));
    srp.pass(0);
  }

  private void closeToAllBut(String... audience) {
    srp.engine.zone.setVisibleTo(Audience.parse(List.of(audience)));
    srp.pass(0);
  }

  @BeforeEach
  void register() {
    srp.set("reverse", "192.168.2.0/24");
    srp.register(host().service(LIGHT, 5683, "on=1", "_a").service("admin._ssh._tcp", 22, ""));
    srp.register(OTHER.update("192.168.2.30").service("door._hap._udp", 1, "", "_a", "_b"));
    closeToAllBut("lan");
    rules(LIGHTS);
  }

  @Test
  void zoneAdmitsItsAudienceAndThoseWithAShare() {
    assertThat(srp.engine.zone.admits(TestRegistrar.CLIENT)).isTrue();
    int changes = srp.zoneChanges;
    rules();
    assertThat(srp.zoneChanges).isGreaterThan(changes);
    assertThat(srp.engine.zone.admits(TestRegistrar.CLIENT)).isFalse();
    assertThat(srp.engine.zone.admits(INSIDER)).isTrue();
  }

  @Test
  void shareShowsItsServicesWithTheirSubtypesTypesHostsAndReverseNames() {
    Answer.Found found = (Answer.Found) srp.answer("_hap._udp", Type.PTR);
    assertThat(TestRegistrar.data(found.records())).containsExactly(LIGHT);
    assertThat(TestRegistrar.data(found.additionals()))
        .containsExactly("0 0 5683 lamp", "on=1", "192.168.2.20");
    assertThat(srp.lookup("_a._sub._hap._udp", Type.PTR)).containsExactly(LIGHT);
    assertThat(srp.lookup("_services._dns-sd._udp", Type.PTR)).containsExactly("_hap._udp");
    assertThat(srp.lookup("20.2.168.192.in-addr.arpa.", Type.PTR)).containsExactly("lamp");
  }

  @ParameterizedTest
  @CsvSource({
    "other",
    "other.default.service.arpa.",
    "door._hap._udp",
    "admin._ssh._tcp",
    "_ssh._tcp",
    "_b._sub._hap._udp",
    "30.2.168.192.in-addr.arpa."
  })
  void hiddenNameIsAnsweredLikeOneThatDoesNotExist(String name) {
    assertThat(srp.answer(name, Type.ANY)).isEqualTo(srp.answer("nobody", Type.ANY));
    assertThat(((NSECRecord) srp.records(name, Type.NSEC).get(0)).getTypes())
        .containsExactly(Type.NSEC);
    closeToAllBut();
    assertThat(srp.records(name, Type.ANY)).isNotEmpty();
  }

  @Test
  void hostGoesOutOfSightWithItsLastVisibleService() {
    List<List<String>> heard = srp.watch(srp.query("lamp", Type.A)).heard;
    srp.register(host().delete(LIGHT).add(LIGHT + " 120 KEY " + LAMP.keyText()));
    assertThat(heard).containsExactly(List.of("192.168.2.20"), List.of());
  }

  @Test
  void shareOfEverythingShowsAHostWithNoServiceAndAStarForTheNameDoesNot() {
    srp.register(host().delete(LIGHT).delete("admin._ssh._tcp"));
    List<List<String>> heard = srp.watch(srp.query("lamp", Type.A)).heard;

    rules(new Share("all", Share.REGISTRAR, LIGHTS.to(), List.of(), List.of()));
    assertThat(srp.lookup("20.2.168.192.in-addr.arpa.", Type.PTR)).containsExactly("lamp");
    rules(new Share("all", Share.REGISTRAR, LIGHTS.to(), List.of(), List.of("*")));

    assertThat(heard).containsExactly(List.of(), List.of("192.168.2.20"), List.of());
    assertThat(srp.lookup("20.2.168.192.in-addr.arpa.", Type.PTR)).isEmpty();
    assertThat(srp.lookup("other", Type.A)).containsExactly("192.168.2.30");
  }

  @Test
  void clientInAnotherRealmIsNotGivenPrivateAddresses() {
    closeToAllBut();
    srp.register(LAMP.update("192.168.2.20", "2001:db8::20"));
    Client far = new Client(Addresses.parse("203.0.113.9"), false);

    assertThat(seenBy(far, "lamp", Type.A)).isEmpty();
    assertThat(seenBy(far, "lamp", Type.AAAA)).hasSize(1);
    assertThat(seenBy(far, "_hap._udp", Type.PTR)).containsExactly(LIGHT);
  }

  @Test
  void loopbackAddressOfAProgramOnTheGatewayIsServed() {
    closeToAllBut();
    srp.exchange(LAMP.update("127.0.0.1").signed(), "127.0.0.1", Transport.TCP);

    assertThat(srp.lookup("lamp", Type.A)).containsExactly("127.0.0.1");
  }

  private List<String> seenBy(Client client, String name, int type) {
    return srp.watch(new Query(srp.query(name, type).name(), type, client)).heard.get(0);
  }

  @Test
  void changedRuleReachesOnlyTheWatchersItConcerns() {
    Query query = srp.query("_hap._udp", Type.PTR);
    List<List<String>> guest = srp.watch(query).heard;
    List<List<String>> insider = srp.watch(new Query(query.name(), Type.PTR, INSIDER)).heard;
    rules(share("_hap._udp.local", "door"));
    rules();
    assertThat(guest).containsExactly(List.of(LIGHT), List.of("door._hap._udp"), List.of());
    assertThat(insider).containsExactly(List.of("door._hap._udp", LIGHT));
  }

  @Test
  void answerIsNotReusedAfterARuleChanges() {
    BooleanSupplier current = ((Answer.Found) srp.answer(LIGHT, Type.SRV)).current();
    rules();
    assertThat(current.getAsBoolean()).isFalse();
  }

  @Test
  void serviceWithOnlyLinkLocalAddressesIsLeftOutYetKnownToTheOperator() {
    closeToAllBut();
    srp.register(LAMP.update("fe80::20"));
    assertThat(browse()).containsExactly("door._hap._udp");
    assertThat(srp.lookup(LIGHT, Type.SRV)).isEmpty();
    assertThat(srp.lookup("_services._dns-sd._udp", Type.PTR)).containsExactly("_hap._udp");
    assertThat(TestRegistrar.data(srp.engine.zone.records(Type.ANY).toList()))
        .contains("fe80:0:0:0:0:0:0:20", "light._hap._udp.local.", "0 0 5683 lamp.local.");

    srp.register(host());
    assertThat(browse()).contains(LIGHT);
  }

  @Test
  void serialTellsNothingOfHiddenRegistrations() {
    long before = srp.engine.zone.serial(TestRegistrar.CLIENT);
    srp.register(OTHER.update("192.168.2.31"));
    assertThat(srp.engine.zone.serial(TestRegistrar.CLIENT)).isEqualTo(before);
  }
}
