package org.lanspan.diagnosis.internal.why;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Client;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Finding;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Step;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

class WhyTest {
  private static final String PHONE = "192.168.1.10";
  private static final String PTR = "_ipp._tcp.local. 9 PTR Office\\032Laser._ipp._tcp.local.\n";
  private static final String SRV = "Office\\032Laser._ipp._tcp.local. 9 SRV 0 0 631 hp1.local.\n";
  private static final String LINK_LOCAL = "hp1.local. 9 AAAA fe80::20\n";
  private static final String PRINTER = PTR + SRV + LINK_LOCAL + "hp1.local. 9 A 192.168.2.20\n";

  private final Map<String, String> heard = new HashMap<>(Map.of("iot", PRINTER, "lan", ""));
  private final List<Share> shares = new ArrayList<>();
  private final List<String> running = new ArrayList<>(List.of("dns", "share"));
  private StatusItem.Builder iot = StatusItem.of("link", "iot").fact("state", "up");
  private final List<StatusItem> others =
      new ArrayList<>(List.of(StatusItem.of("link", "lan").fact("state", "up").build()));
  private List<String> visibleTo = List.of();
  private boolean suppress = true;
  private boolean sameRealm = true;
  private final Map<String, List<Prefix>> subnets =
      new HashMap<>(
          Map.of(
              "lan", List.of(Prefix.parse("192.168.1.0/24")),
              "iot", List.of(Prefix.parse("192.168.2.0/24"))));

  @Test
  void sharedServiceIsVisibleByItsRuleWithWhatTheFirewallMustAllow() {
    visibleTo = List.of("iot");
    share("printing", "lan", "_ipp._tcp", "Office*");

    assertThat(explain("Office Laser", PHONE).lines())
        .containsExactly(
            "Office Laser (_ipp._tcp on iot) is visible to 192.168.1.10 on lan.",
            "  Heard        yes  hp1.local, port 631",
            "  Usable       yes  192.168.2.20",
            "  Unicast DNS  yes  share 'printing' shows it to lan",
            "  .local       yes  share 'printing' shows it to lan",
            "  Resolver          one in between must send EDNS Client Subnet",
            "  Firewall          must allow TCP from 192.168.1.10 to 192.168.2.20:631");
    assertThat(finding(PHONE).firewall()).containsExactly("TCP 192.168.2.20:631");
  }

  @Test
  void openLinkWithoutAShareIsVisibleByUnicastOnly() {
    assertFinding(
        PHONE, VisibilityCause.ALLOWED_BY_RULE, "by unicast DNS only", "has no visible_to");
    assertFinding(
        PHONE, VisibilityCause.ALLOWED_BY_RULE, "no share goes from iot to lan", "Android");
  }

  @Test
  void visibleToNamesTheEntryThatFits() {
    visibleTo = List.of("iot", "192.168.1.8/29");

    assertFinding(PHONE, VisibilityCause.ALLOWED_BY_RULE, "iot is visible_to 192.168.1.8/29");
    assertFinding(
        "192.168.1.16", VisibilityCause.HIDDEN_BY_RULE, "visible_to only iot, 192.168.1.8/29");
    assertFinding("lan", VisibilityCause.HIDDEN_BY_RULE, "add a share with from 'iot', to 'lan'");
  }

  @Test
  void eachShareThatLeavesItOutSaysByWhat() {
    visibleTo = List.of("iot");
    share("casting", "lan", "_googlecast._tcp", "*");
    share("lobby", "lan", "_ipp._tcp", "Lobby*");

    assertFinding(
        PHONE,
        VisibilityCause.HIDDEN_BY_RULE,
        "share 'casting' has only _googlecast._tcp; share 'lobby' has only the names 'Lobby*'");
    assertThat(finding(PHONE).firewall()).isEmpty();
  }

  @Test
  void localNeedsTheShareBundle() {
    share("all", "lan", "_ipp._tcp", "*");
    running.remove("share");

    assertFinding(
        PHONE, VisibilityCause.ALLOWED_BY_RULE, "DNS only", "the share bundle is not running");
  }

  @Test
  void namesakeOnTheClientsLinkWinsButASecondGatewayIsNone() {
    share("all", "lan", "_ipp._tcp", "*");
    heard.put("lan", PRINTER.replace("hp1", "other"));
    assertFinding(PHONE, VisibilityCause.ALLOWED_BY_RULE, "a device on lan has the same name");

    heard.put("lan", "hp1.local. 9 A 192.168.1.77");
    assertFinding(
        PHONE, VisibilityCause.ALLOWED_BY_RULE, "a device on lan has the host name hp1.local");

    heard.put("lan", PRINTER);
    assertThat(finding(PHONE).summary()).endsWith("on lan.");
  }

  @Test
  void strangerIsNotServed() {
    assertFinding("203.0.113.9", VisibilityCause.NOT_SERVED, "no 'allow' prefix");
  }

  @Test
  void linkLocalHostIsHiddenExceptOnItsOwnLink() {
    heard.put("iot", PTR + SRV + LINK_LOCAL);

    assertFinding(PHONE, VisibilityCause.UNUSABLE_ADDRESSES, "only link-local addresses: fe80::20");
    assertFinding("192.168.2.9", VisibilityCause.SAME_LINK, "the device answers by itself");
  }

  @Test
  void containerWithAnAddressOfTheClientsSubnetIsHiddenUntilSuppressionIsOff() {
    share("all", "lan", "_ipp._tcp", "*");
    heard.put("iot", PRINTER.replace("192.168.2.20", "192.168.1.20"));
    assertFinding(
        PHONE, VisibilityCause.UNUSABLE_ADDRESSES, "another link's", "suppress_unusable '0'");
    assertThat(finding(PHONE).steps())
        .filteredOn(step -> step.label().equals(".local"))
        .extracting(Step::outcome)
        .containsExactly(Outcome.NO);
    assertThat(VisibilityTable.of(gateway()).toString()).contains("\"seen\":\"o-\"");

    suppress = false;
    assertThat(finding(PHONE).summary()).endsWith("is visible to 192.168.1.10 on lan.");
    assertThat(VisibilityTable.of(gateway()).toString()).contains("\"seen\":\"ob\"");
  }

  @Test
  void linkLocalAddressNeverCrossesInLocal() {
    share("all", "lan", "_ipp._tcp", "*");
    suppress = false;
    heard.put("iot", PTR + SRV + LINK_LOCAL);

    assertFinding(
        PHONE,
        VisibilityCause.ALLOWED_BY_RULE,
        "by unicast DNS only",
        "to lan, but hp1.local has only link-local addresses");
    assertThat(VisibilityTable.of(gateway()).toString()).contains("\"seen\":\"od\"");
  }

  @Test
  void anotherRealmLosesPrivateAddressesOnlyByUnicast() {
    sameRealm = false;
    assertFinding(PHONE, VisibilityCause.UNUSABLE_ADDRESSES, "private");
    share("all", "lan", "_ipp._tcp", "*");

    assertFinding(PHONE, VisibilityCause.ALLOWED_BY_RULE, "in .local only", "192.168.2.20:631");
    assertThat(VisibilityTable.of(gateway()).toString()).contains("\"seen\":\"ol\"");
  }

  @Test
  void subtypeInTheListOfTypesIsNoService() {
    heard.put("iot", "_services._dns-sd._udp.local. 9 PTR _I1._sub._matter._tcp.local.");
    assertThat(VisibilityTable.of(gateway()).toString()).doesNotContain("_matter");
  }

  @Test
  void longestPrefixSaysWhichLinkAViewerIsOn() {
    subnets.put("lan", List.of(Prefix.parse("192.168.0.0/16")));
    subnets.put("guest", List.of(Prefix.parse("192.168.0.0/24")));
    others.add(StatusItem.of("link", "guest").fact("state", "up").build());
    visibleTo = List.of("lan");
    assertFinding("192.168.0.10", VisibilityCause.HIDDEN_BY_RULE, "192.168.0.10 on guest");
    assertFinding(PHONE, VisibilityCause.ALLOWED_BY_RULE, "192.168.1.10 on lan");
    assertFinding("lan", VisibilityCause.ALLOWED_BY_RULE, "iot is visible_to lan");
    assertThat(VisibilityTable.of(gateway()).toString()).contains("\"seen\":\"od-\"");

    visibleTo = List.of("guest", "192.168.1.0/24", "192.168.128.0/17");
    assertFinding("lan", VisibilityCause.HIDDEN_BY_RULE, "no share goes from iot to lan");
  }

  @Test
  void missingRecordIsNamed() {
    heard.put("iot", PTR);
    assertFinding(PHONE, VisibilityCause.UNRESOLVED, "does not tell its host and port");
    heard.put("iot", PTR + SRV);
    assertFinding(PHONE, VisibilityCause.UNRESOLVED, "no address of hp1.local");
    heard.put("iot", PRINTER.replace(PTR, ""));
    assertFinding(PHONE, VisibilityCause.NOT_LISTED, "withdrawn");
  }

  @Test
  void aliasesAreFollowedEvenInACircle() {
    heard.put("iot", PTR + SRV + "hp1.local. 9 CNAME x.local.\nx.local. 9 AAAA fd00:2::9");
    assertThat(finding(PHONE).firewall()).containsExactly("TCP [fd00:2::9]:631");
    heard.put(
        "iot",
        PTR
            + SRV
            + "y.local. 9 A 10.0.0.9\nx.local. 9 CNAME y.local.\nhp1.local. 9 CNAME x.local.");
    assertThat(finding(PHONE).firewall()).containsExactly("TCP 10.0.0.9:631");
    heard.put("iot", PTR + SRV + "hp1.local. 9 CNAME hp1.local.");
    assertThat(finding(PHONE).cause()).isEqualTo(VisibilityCause.UNRESOLVED);
  }

  @Test
  void hostOutsideLocalNeedsNoAddress() {
    heard.put("iot", (PTR + SRV).replace("hp1.local", "hp1.example").replace("_tcp", "_udp"));

    assertThat(finding(PHONE).firewall()).containsExactly("UDP hp1.example:631");
  }

  @Test
  void registrationReachesLocalWhereItIsAdvertised() {
    heard.put("iot", "");
    heard.put(Share.REGISTRAR, PRINTER);
    others.add(StatusItem.of("advertise", "lan").build());

    assertFinding(PHONE, VisibilityCause.ALLOWED_BY_RULE, "Registered", "srp advertises");
  }

  @Test
  void absenceIsExplainedByTheLinks() {
    heard.put("iot", PRINTER.replace("Office", "Attic"));
    assertFinding(PHONE, VisibilityCause.NEVER_HEARD, "answers, with Attic Laser");
    heard.put("iot", "");
    assertFinding(PHONE, VisibilityCause.LINK_SILENT, "and iot is silent.", "UDP port 5353");
    iot = StatusItem.of("link", "iot").fact("state", "down").problem("no such interface");
    assertFinding(PHONE, VisibilityCause.LINK_DOWN, "is down: no such interface");
  }

  @Test
  void silenceAboutOneTypeIsNotASilentLink() {
    heard.put("iot", "");

    assertThat(explain("_ipp._tcp", PHONE).findings().get(0).cause())
        .isEqualTo(VisibilityCause.NEVER_HEARD);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "office laser",
        "laser",
        "HP1",
        "hp1.local",
        "hp1.iot.home.arpa.",
        "_ipp._tcp",
        "Office Laser._ipp._tcp",
        "Office\\032Laser._IPP._tcp.iot.home.arpa."
      })
  void findsTheServiceAsPeopleNameIt(String name) {
    assertThat(explain(name, PHONE).lines().get(0)).startsWith("Office Laser (");
  }

  @Test
  void typeThatBreaksTheRfcCanStillBeNamed() {
    heard.put("iot", PRINTER.replace("_tcp", "_sctp"));

    assertThat(explain("Office Laser._ipp._sctp", PHONE).lines().get(0)).startsWith("Office Laser");
  }

  @Test
  void wholeNameBeatsAPartAndAnotherTypeDoesNotFit() {
    heard.put("iot", PRINTER + PRINTER.replace("Laser", "Laser2"));

    assertThat(explain("Office Laser", PHONE).findings()).hasSize(1);
    assertThat(explain("Office", PHONE).findings()).hasSize(2);
    assertThat(explain("Office._http._tcp", PHONE).lines().get(0)).startsWith("Nothing called");
  }

  @Test
  void namesCannotActOnATerminal() {
    heard.put("iot", PRINTER.replace("Office", "\\027[2J\\010").replace("hp1", "h\\027"));

    assertThat(String.join("", explain("Laser", PHONE).lines()))
        .contains("\\027[2J\\010 Laser")
        .doesNotContainPattern("\\p{Cntrl}");
    assertThat(explain("\033x", PHONE).lines().get(0)).contains("'\\027x'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "phone", "192.168.1", "fe80::1", "169.254.1.1"})
  void clientMustBeAnAddressThatTellsItsLinkOrALink(String from) {
    assertThatIllegalArgumentException().isThrownBy(() -> gateway().viewer(from));
  }

  @Test
  void inventoryTellsTheRoutesOfEachViewer() {
    visibleTo = List.of("iot", "10.8.0.0/24");
    share("printing", "lan", "_ipp._tcp", "Office*");
    heard.put("iot", PRINTER + PRINTER.replace("Office", "Secret"));

    assertThat(VisibilityTable.of(gateway()).toString())
        .contains("\"viewers\":[\"iot\",\"lan\",\"10.8.0.0/24\"]")
        .containsPattern("Office Laser[^}]*\"seen\":\"obd\"")
        .containsPattern("Secret Laser[^}]*\"seen\":\"o-d\"");
  }

  @Test
  void gridHasAtMost64Columns() {
    visibleTo =
        IntStream.range(0, 640).mapToObj(n -> "10.%d.%d.0/24".formatted(n / 256, n % 256)).toList();

    assertThat(VisibilityTable.of(gateway()).toString()).containsPattern("\"seen\":\"o-d{62}\"");
  }

  @Test
  void crowdedLinkIsCutShortAndLeavesRoomForTheOthers() {
    heard.put("lan", PRINTER);
    heard.put(
        "iot",
        IntStream.range(0, 25_000)
            .mapToObj(i -> PTR.replace("Office", "n" + i))
            .collect(Collectors.joining()));

    assertThat(VisibilityTable.of(gateway()).toString())
        .containsPattern("\"left_out\":[1-9].*Office Laser")
        .hasSizeLessThan(VisibilityTable.MAX_CHARACTERS);
    assertThat(explain("Laser", PHONE).findings()).hasSize(ServiceExplainer.MAX_FINDINGS);
    assertThat(explain("Laser", PHONE).warnings())
        .singleElement()
        .asString()
        .startsWith("at least 2380 more services fit");
  }

  @Test
  void aServiceAmongTooManyToCopyIsFoundWholeByItsNameOrItsHost() {
    heard.put(
        "iot",
        IntStream.range(0, 10 * CatalogSnapshot.MAX_INSTANCES)
                .mapToObj(i -> PTR.replace("Office", "A" + i))
                .collect(Collectors.joining())
            + PRINTER);

    for (String name : List.of("Office Laser", "hp1.local")) {
      assertThat(explain(name, PHONE).findings())
          .extracting(Finding::cause)
          .containsExactly(VisibilityCause.ALLOWED_BY_RULE);
    }
    assertThat(gateway().sources().stream().mapToInt(it -> it.instances().size()).sum())
        .isLessThanOrEqualTo(CatalogSnapshot.MAX_INSTANCES);
    assertThat(String.join("\n", explain("Kettle", PHONE).lines())).contains("and 23998 more");
  }

  private void share(String name, String to, String type, String pattern) {
    shares.add(
        new Share(
            name,
            "iot",
            Audience.parse(List.of(to)),
            List.of(Names.parse(type + ".local")),
            List.of(pattern)));
  }

  private void assertFinding(String from, VisibilityCause cause, String... texts) {
    assertThat(finding(from).cause()).isEqualTo(cause);
    assertThat(String.join("\n", explain("Office Laser", from).lines())).contains(texts);
  }

  private Finding finding(String from) {
    return explain("Office Laser", from).findings().get(0);
  }

  private WhyAnswer explain(String name, String from) {
    ServicePattern wanted = ServicePattern.parse(name);
    GatewaySnapshot gateway = gateway(Optional.of(wanted));
    return ServiceExplainer.explain(gateway, wanted, gateway.viewer(from), List.of());
  }

  private record Heard(
      String linkName, Audience visibleTo, AddressFilter suppression, List<Record> all)
      implements Catalog {
    @Override
    public Stream<Record> records(int type) {
      return all.stream().filter(record -> type == Type.ANY || record.getType() == type);
    }
  }

  private GatewaySnapshot gateway() {
    return gateway(Optional.empty());
  }

  private GatewaySnapshot gateway(Optional<ServicePattern> wanted) {
    List<Catalog> catalogs = new ArrayList<>();
    heard.forEach(
        (name, records) -> {
          Audience audience = Audience.parse(name.equals("iot") ? visibleTo : List.of());
          AddressFilter filter =
              name.equals(Share.REGISTRAR)
                  ? AddressFilter.REGISTRATIONS
                  : new AddressFilter(name, subnets.get(name), subnets, suppress);
          catalogs.add(new Heard(name, audience, filter, ZoneText.records(records)));
        });
    List<CatalogSnapshot> sources = CatalogSnapshot.copy(catalogs, wanted, Supplier::get);
    List<StatusItem> items = new ArrayList<>(List.of(iot.build()));
    items.addAll(others);
    for (String bundle : running) {
      items.add(StatusItem.of("bundle", "org.lanspan." + bundle).fact("state", "active").build());
    }
    return new GatewaySnapshot(
        new Rules(subnets, shares),
        sources,
        new StatusReport(items),
        address ->
            Optional.of(new Client(address, sameRealm)).filter(it -> address.isSiteLocalAddress()));
  }
}
