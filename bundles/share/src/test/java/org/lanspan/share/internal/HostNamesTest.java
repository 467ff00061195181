package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.policy.Share;
import org.lanspan.share.internal.ScriptedDevice.Model;
import org.lanspan.share.internal.ScriptedDevice.Quirk;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Names that are no service's, and hosts that are not as usual. */
class HostNamesTest extends EverythingShared {
  private static final String NAS = "nas.local. 120 A 10.0.2.20";
  private static final String ALIAS = "files.local. 120 CNAME nas.local.";
  private static final String REVERSE = "20.2.0.10.in-addr.arpa. 120 PTR nas.local.";
  private static final String LONE_TXT = "note._misc._udp.local. 4500 TXT a=1";
  private static final String MODEL = "L._device-info._tcp.local. 4500 TXT model=Laser";

  @ParameterizedTest
  @CsvSource({
    "nas.local A, " + NAS,
    "files.local A, " + ALIAS,
    "files.local A, " + NAS,
    "20.2.0.10.in-addr.arpa PTR, " + REVERSE,
    "note._misc._udp.local TXT, " + LONE_TXT,
    "L._device-info._tcp.local TXT, " + MODEL
  })
  void aShareOfEverythingResolvesItAndOneOfEveryNameDoesNot(String question, String answer) {
    serve(NAS, ALIAS, REVERSE, LONE_TXT, MODEL);
    assertThat(lookUp(question)).contains(answer.replaceFirst(" \\d+ ", " 10 "));

    Share all = share("iot", "guest");
    skip(5000);
    gateway.apply(new Share("named", "iot", all.to(), List.of(), List.of("*")));
    assertThat(saidWithin(0)).containsAll(goodbyes(answer));
    assertEquals(List.of(), lookUp(question));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHostThatHasGivenOnlyItsAIsNotDeniedItsAaaa(boolean overheard) {
    serve(NAS, "nas.local. 120 AAAA fd00:2::20");
    if (overheard) {
      iot.ask(CLIENT, "nas.local A");
      skip(2000);
    }
    guest.ask(CLIENT, "nas.local A");
    assertThat(saidWithin(2000))
        .anyMatch(it -> it.contains(" AAAA fd00:2:"))
        .noneMatch(it -> it.endsWith("NSEC nas.local. A"));
  }

  @Test
  void aHostThatListsNoTypesResolves() {
    device(Model.printer("p", Quirk.LISTS_NO_TYPES), iot);
    gateway.stop();
    gateway.start();
    skip(ROUND);
    assertThat(lookUp("p.local A")).containsExactly("p.local. 10 A 10.0.2.40");
  }

  @Test
  void hostsThatAnswerEachOtherAreNotAnnounced() {
    serve(NAS, REVERSE);
    iot.ask(CLIENT, "nas.local A");
    iot.ask(CLIENT, "20.2.0.10.in-addr.arpa PTR");
    clock.advance(HOUR);
    assertEquals(List.of(), guest.log);
  }

  @Test
  void anotherLinksReverseNameIsNeitherAskedNorAnswered() {
    iot.say(LASER, "20.1.0.10.in-addr.arpa. 120 PTR office.local.");
    assertEquals(List.of(), lookUp("20.1.0.10.in-addr.arpa PTR"));
    assertEquals(List.of(), iot.asked(GATEWAY));
  }

  @Test
  void aModelGoesWithItsHostsSharedServiceAndWithNoOther() {
    gateway.apply(share("iot", "guest", PRINTERS));
    skip(ROUND);
    iot.say(LASER, PTR, SRV, TXT, ADDRESS, MODEL, MODEL.replace("L.", "Other."));
    skip(5000);
    guest.ask(CLIENT, BROWSE);
    assertEquals(lent(PTR, SRV, TXT, ADDRESS, DENIAL, MODEL), saidWithin(100));
    assertEquals(List.of(), lookUp("Other._device-info._tcp.local TXT"));

    iot.say(LASER, goodbyes(PTR).get(0));
    assertThat(saidWithin(2000)).containsAll(goodbyes(MODEL));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aServiceWhoseTargetIsItsOwnNameResolves(boolean everything) {
    gateway.apply(everything ? share("iot", "guest") : share("iot", "guest", PRINTERS));
    ScriptedDevice device = device(Model.printer("p", Quirk.NO_HOST_NAME), iot);
    skip(10 * MINUTE);
    assertThat(lookUp("p._ipp._tcp.local A")).contains("p._ipp._tcp.local. 10 A 10.0.2.40");
    CachelessClient client = cachelessClient();
    clock.advance(200);
    assertThat(client.toldBetween(0, clock.now())).contains(device.resolved());
  }

  @Test
  void aServiceWhoseTargetIsAnAliasComesWithTheAliasAndTheAddress() {
    gateway.apply(share("iot", "guest", PRINTERS));
    String location = SRV.replace("laser.", "files.");
    iot.say(LASER, PTR, location, TXT, ALIAS, NAS);
    skip(5000);
    guest.ask(CLIENT, BROWSE);
    assertThat(saidWithin(100)).containsAll(lent(PTR, location, ALIAS, NAS));
  }

  @Test
  void anAddressOfAnotherLinkIsSharedOnlyWhileNothingIsSuppressed() {
    String container = "laser.local. 120 A 10.0.3.77";
    iot.say(LASER, PTR, SRV, TXT, container, "laser.local. 120 AAAA fe80::77");
    assertEquals(List.of(), saidWithin(5000));

    gateway.sharing.setSuppressUnusable("iot", false);
    assertEquals(lent(PTR, TYPE, SRV, TXT, container, DENIAL), saidWithin(5000));
    skip(10 * MINUTE);
    gateway.sharing.setSuppressUnusable("iot", true);
    assertThat(saidWithin(0)).containsAll(goodbyes(PTR, SRV, TXT));
  }

  /** A host that answers with these records, each alone, and never announces. */
  private void serve(String... lines) {
    iot.listen(
        heard -> {
          for (MdnsPacket.Asked asked : heard.packet().questions()) {
            Stream.of(lines)
                .filter(line -> answers(ZoneText.record(line), asked))
                .forEach(line -> iot.say(LASER, line));
          }
        });
  }

  private static boolean answers(Record record, MdnsPacket.Asked asked) {
    return record.getName().equals(asked.name())
        && (record.getType() == asked.type() || record.getType() == Type.CNAME);
  }
}
