package org.lanspan.api.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.zone.Client;
import org.xbill.DNS.Name;

class RulesTest {
  private static final Share CASTING =
      new Share(
          "casting",
          "iot",
          Audience.parse(List.of("guest", "iot")),
          List.of(Name.fromConstantString("_cast._tcp.local.")),
          List.of());
  private static final Rules RULES =
      new Rules(
          Map.of(
              "lan", List.of(Prefix.parse("192.168.1.0/25")),
              "guest", List.of(Prefix.parse("192.168.1.128/25"), Prefix.parse("fd00:3::/64"))),
          List.of(CASTING));
  private static final Audience LAN_AND_VPN = Audience.parse(List.of("lan", "100.64.0.0/10"));

  @ParameterizedTest
  @CsvSource({
    "192.168.1.5, 32, all",
    "100.64.9.9, 32, all",
    "100.64.9.0, 24, all",
    "192.168.1.200, 32, shared",
    "fd00:3::9, 128, shared",
    "10.0.0.1, 32, nothing",
    "127.0.0.1, 32, nothing",
    // A subnet that spans both links, and a forwarder on lan that names nobody.
    "192.168.1.0, 24, nothing",
    "192.168.1.5, 0, nothing"
  })
  void aClientSeesWhatItIsKnownToBeGranted(String address, int knownBits, String expected) {
    Client client = new Client(Addresses.parse(address), true, knownBits);
    assertThat(RULES.sight("iot", LAN_AND_VPN, client))
        .isEqualTo(
            switch (expected) {
              case "all" -> Sight.ALL;
              case "shared" -> new Sight.Through(List.of(CASTING));
              default -> new Sight.Through(List.of());
            });
    assertThat(RULES.sight("iot", Audience.parse(List.of()), client)).isEqualTo(Sight.ALL);
  }

  @ParameterizedTest
  @CsvSource({
    "192.168.1.5, 32, lan",
    "192.168.3.5, 32, guest",
    "192.168.3.0, 24, guest",
    "192.168.2.0, 24, lan",
    "192.168.128.0, 17, lan",
    // A forwarder's Client Subnet that spans both.
    "192.168.2.0, 23, ''",
    "192.168.0.0, 16, ''",
    "10.0.2.5, 32, iot loft"
  })
  void theLongestPrefixSaysWhichLinkAClientIsOn(String address, int knownBits, String links) {
    Map<String, List<Prefix>> subnets =
        Map.of(
            "lan", List.of(Prefix.parse("192.168.0.0/16")),
            "guest", List.of(Prefix.parse("192.168.3.0/24")),
            "iot", List.of(Prefix.parse("10.0.2.0/24")),
            "loft", List.of(Prefix.parse("10.0.2.0/24")));
    Rules rules = new Rules(subnets, List.of());
    Client client = new Client(Addresses.parse(address), true, knownBits);

    assertThat(
            Stream.of("lan", "guest", "iot", "loft")
                .filter(
                    link -> !rules.sight("srp", Audience.parse(List.of(link)), client).isNothing())
                .collect(Collectors.joining(" ")))
        .isEqualTo(links);
    assertThat(rules.sight("srp", Audience.parse(List.of("192.168.0.0/16", "10.0.0.0/8")), client))
        .as("a prefix in a rule means all of it")
        .isEqualTo(Sight.ALL);
  }

  @Test
  void missingRulesAndMistypedEntriesGrantNothing() {
    Client client = new Client(Addresses.parse("192.168.1.5"), true);
    assertThat(Rules.NONE.sight("iot", LAN_AND_VPN, client).isNothing()).isTrue();
    assertThat(RULES.sight("iot", Audience.parse(List.of("192.168.1/24")), client).isNothing())
        .isTrue();
  }

  @Test
  void sharingIsOneWayAndNeverBackToItsSource() {
    assertThat(RULES.sightOnLink("iot", "guest").shares()).containsExactly(CASTING);
    assertThat(RULES.sightOnLink("guest", "iot").isNothing()).isTrue();
    assertThat(RULES.sightOnLink("iot", "iot").isNothing()).isTrue();
    assertThat(RULES.sightOnLink("iot", "lan").isNothing()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "Living Room*, living room TV._cast._tcp, true",
    "Living Room*, Living Room._CAST._tcp, true",
    "Living Room*, My Living Room._cast._tcp, false",
    "Living Room*, Living Room._other._tcp, false",
    "TV, TV 2._cast._tcp, false",
    "TV, TV.secret._cast._tcp, false",
    "*a*b, aabab._cast._tcp, true",
    "*a*b, aaba._cast._tcp, false",
    "Café*, Caf\\195\\169 1._cast._tcp, true",
    "What?, What!._cast._tcp, false",
    "*, _cast._tcp, false"
  })
  void aShareShowsTheInstancesThatItsTypeAndNameMatch(
      String pattern, String instance, boolean shown) {
    Share share = new Share("s", "iot", CASTING.to(), CASTING.types(), List.of(pattern));
    assertThat(share.shows(Name.fromConstantString(instance + ".local."))).isEqualTo(shown);
  }
}
