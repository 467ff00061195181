package org.lanspan.diagnosis.internal.browse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.diagnosis.internal.ServiceText;
import org.lanspan.mdns.internal.MdnsEngine;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

class LinkBrowseTest {
  private static final String TYPES = "_services._dns-sd._udp.local. 4500 PTR _ipp._tcp.local.\n";
  private static final String PRINTER =
      """
      _ipp._tcp.local. 4500 PTR A\\.\\027B._ipp._tcp.local.
      A\\.\\027B._ipp._tcp.local. 120 SRV 0 0 631 laser.local.
      A\\.\\027B._ipp._tcp.local. 4500 TXT "ty=Laser" "x=\\010"
      laser.local. 120 A 192.168.7.20
      laser.local. 120 AAAA fe80::20
      """;

  private final VirtualClock clock = new VirtualClock();
  private final VirtualLink link = new VirtualLink("iot", clock);
  private final MdnsEngine engine =
      new MdnsEngine("iot", clock, clock::isMemoryShort, new Random(1));
  private final List<LinkBrowse.Result> results = new ArrayList<>();
  private final Set<Record> asked = new HashSet<>();
  private int maxQuestions = 2048;

  @BeforeEach
  void connect() {
    engine.setLink(link);
    engine.setLimiter(
        new RateLimiter() {
          @Override
          public Cancellable request(Runnable send) {
            return clock.after(0, send);
          }

          @Override
          public String linkName() {
            return "iot";
          }
        });
  }

  @Test
  void resolvesADeviceThatSendsNoAdditionals() throws IOException {
    BrowseResults result = survey(Optional.empty(), TYPES + PRINTER);

    assertThat(result.services())
        .containsExactly(
            new BrowseRow(
                "iot",
                new ServiceText(
                    "A.\\027B",
                    "_ipp._tcp",
                    "laser.local",
                    631,
                    List.of("192.168.7.20", "fe80::20")),
                List.of("ty=Laser", "x=\\010")));
    assertThat(result.warnings()).isEmpty();
    assertThat(clock.now()).isLessThan(2000);
  }

  @Test
  void aNamedTypeIsFoundThoughNoDeviceListsIt() throws IOException {
    assertThat(survey(Optional.of("ipp"), PRINTER).services()).hasSize(1);
  }

  @Test
  void anAnnouncedTypeIsFoundThoughNoDeviceListsIt() throws IOException {
    answer(link, ZoneText.records(PRINTER).get(0));

    assertThat(survey(Optional.empty(), PRINTER).services())
        .extracting(row -> row.service().port())
        .containsExactly(631);
  }

  @Test
  void aHostsAliasIsFollowed() throws IOException {
    String alias = "p.local. 10 CNAME laser.local.";
    answer(link, ZoneText.records(alias).get(0));

    assertThat(survey(Optional.of("ipp"), PRINTER.replace("631 laser", "631 p")).services())
        .extracting(row -> row.service().host(), row -> row.service().addresses())
        .containsExactly(tuple("p.local", List.of("192.168.7.20", "fe80::20")));
  }

  @Test
  void anInstanceThatDoesNotResolveIsStillListed() throws IOException {
    assertThat(survey(Optional.of("ipp"), "_ipp._tcp.local. 10 PTR P._ipp._tcp.local.").services())
        .containsExactly(
            new BrowseRow("iot", new ServiceText("P", "_ipp._tcp", "", 0, List.of()), List.of()));
  }

  @Test
  void resolvesMoreInstancesThanMayBeAskedAtOnce() throws IOException {
    StringBuilder devices = new StringBuilder(TYPES);
    for (int i = 0; i < 300; i++) {
      devices.append(PRINTER.replace("A\\.", "n" + i).replace("laser", "h" + i));
    }

    assertThat(survey(Optional.empty(), devices.toString()).services())
        .hasSize(300)
        .allSatisfy(row -> assertThat(row.service().addresses()).isNotEmpty());
  }

  @Test
  void stopsAskingAtItsShareOfQuestions() throws IOException {
    maxQuestions = 20;
    StringBuilder devices = new StringBuilder(TYPES);
    for (int i = 0; i < 100; i++) {
      devices.append("_ipp._tcp.local. 4500 PTR n%d._ipp._tcp.local.\n".formatted(i));
    }

    assertThat(survey(Optional.empty(), devices.toString()).warnings())
        .containsExactly("link iot has too many services to list; name a type");
    assertThat(asked).hasSize(20);
  }

  @Test
  void aLinkWithSwollenTxtIsCutShortAndLeavesRoomForTheOthers() throws IOException {
    MdnsEngine loud = new MdnsEngine("loud", clock, clock::isMemoryShort, new Random(2));
    VirtualLink loudLink = new VirtualLink("loud", clock);
    loud.setLink(loudLink);
    survey(Optional.empty(), TYPES + PRINTER);
    for (int i = 0; i < 100; i++) {
      String device = PRINTER.replace("A\\.", "n" + i).replace("ty=Laser", "\\001".repeat(250));
      ZoneText.records(device).forEach(record -> answer(loudLink, record));
    }
    CachedServices cache = new CachedServices(loud.querier(), Optional.empty());
    results.add(0, new LinkBrowse.Result(cache, loud.querier().all().size(), Optional.empty()));

    BrowseResults found = BrowseResults.of(results, true, 12_000);
    assertThat(found.services().stream().mapToInt(BrowseRow::characters).sum())
        .isBetween(10_000, 12_000);
    assertThat(found.services()).extracting(BrowseRow::link).containsOnlyOnce("iot");
    assertThat(found.warnings())
        .containsExactly("link loud has too many services to list; name a type");
    assertThat(BrowseResults.of(results, false, 24_000).services()).hasSize(101);
  }

  @Test
  void sendsNothingAfterItsReport() throws IOException {
    survey(Optional.empty(), TYPES + PRINTER);
    clock.advance(3_600_000);

    assertThat(link.takeSent()).isEmpty();
  }

  @Test
  void aLinkThatIsDownIsNamed() throws IOException {
    link.become(new LinkState.Down("no carrier"));

    assertThat(survey(Optional.empty(), TYPES).warnings()).contains("link iot is down: no carrier");
  }

  @Test
  void givesUpWhenItsQuestionsCannotGoOut() throws IOException {
    engine.setLimiter(null);

    assertThat(survey(Optional.empty(), TYPES).warnings())
        .contains("link iot is busy, so its list may be incomplete");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ipp", "_ipp", "_ipp._tcp", "_ipp._tcp.local", "_IPP._tcp.local."})
  void aTypeIsReadAsPeopleWriteIt(String typed) {
    assertThat(BrowseCommand.serviceType(typed)).isEqualTo(Names.parse("_ipp._tcp.local"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "laser.local", "a.b.c", "a..b"})
  void otherNamesAreNoType(String typed) {
    assertThatIllegalArgumentException().isThrownBy(() -> BrowseCommand.serviceType(typed));
  }

  private BrowseResults survey(Optional<String> type, String zone) throws IOException {
    List<Record> held = ZoneText.records(zone);
    CachedServices cache =
        new CachedServices(engine.querier(), type.map(BrowseCommand::serviceType));
    LinkBrowse.start(clock, cache, maxQuestions, results::add);
    while (results.isEmpty() && clock.now() <= LinkBrowse.DEADLINE_MILLIS) {
      clock.advance(20);
      for (VirtualLink.Sent sent : link.takeSent()) {
        for (Record question : new Message(sent.message()).getSection(Section.QUESTION)) {
          asked.add(question);
          held.stream().filter(question::sameRRset).forEach(record -> answer(link, record));
        }
      }
    }
    assertThat(results).hasSize(1);
    return BrowseResults.of(results, true, BrowseResults.MAX_CHARACTERS);
  }

  private static void answer(VirtualLink link, Record record) {
    Message response = new Message(0);
    response.getHeader().setFlag(Flags.QR);
    response.addRecord(record, Section.ANSWER);
    link.deliver("192.168.7.20:5353", response.toWire());
  }
}
