package org.lanspan.dns.internal.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.lanspan.dns.internal.DnsServerFixture.CLIENT;
import static org.lanspan.dns.internal.DnsServerFixture.LASER;
import static org.lanspan.dns.internal.DnsServerFixture.LASER_A;
import static org.lanspan.dns.internal.DnsServerFixture.edns;
import static org.lanspan.dns.internal.DnsServerFixture.lines;
import static org.lanspan.dns.internal.DnsServerFixture.parse;
import static org.lanspan.dns.internal.DnsServerFixture.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.dns.internal.DnsServer;
import org.lanspan.dns.internal.DnsServerFixture;
import org.lanspan.dns.internal.FakeZone;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

class QueryRoutingTest {
  private final DnsServerFixture fixture = new DnsServerFixture();
  private final DnsServer server = fixture.server;
  private final List<String> seen = new ArrayList<>();

  @Test
  void theLongestMatchAnswers() {
    FakeZone inner = new FakeZone("a.iot.home.arpa", Apex.Role.HOSTS);
    server.zones.add(inner.serve("x.a.iot.home.arpa. 10 A 10.0.0.1"));
    assertThat(fixture.answers("x.a.iot.home.arpa", Type.A)).hasSize(1);
    assertThat(fixture.iot.asked).isZero();
  }

  @Test
  void subnetsThatShareAReverseApexAreToldApart() {
    FakeZone low = new FakeZone("9.0.10.in-addr.arpa", Apex.Role.REVERSE);
    FakeZone high = new FakeZone("9.0.10.in-addr.arpa", Apex.Role.REVERSE);
    low.covers = name -> Names.labelIs(name, 0, "5");
    high.covers = name -> Names.labelIs(name, 0, "200");
    server.zones.add(low);
    server.zones.add(high);
    fixture.ask("200.9.0.10.in-addr.arpa", Type.PTR);
    assertThat(List.of(low.asked, high.asked)).containsExactly(0, 1);
  }

  @Test
  void queriesBeforeAndDuringAReplacementAreAnsweredByTheSuccessor() {
    fixture.iot.slow = true;
    fixture.send(LASER, Type.A);
    server.zones.remove(fixture.iot);
    fixture.clock.advance(1999);
    fixture.send(CLIENT, edns(query(LASER, Type.A), 1232, 0).toWire());
    assertThat(fixture.sent).isEmpty();
    assertThat(fixture.iot.held).isEmpty();
    server.zones.add(successor());
    assertThat(fixture.sent)
        .hasSize(2)
        .allSatisfy(wire -> assertThat(lines(parse(wire), Section.ANSWER)).hasSize(1));
  }

  @Test
  void withNoSuccessorAfterTwoSecondsAQueryFails() {
    server.zones.remove(fixture.iot);
    fixture.send(LASER, Type.A);
    fixture.clock.advance(2000);
    assertThat(parse(fixture.take()).getRcode()).isEqualTo(Rcode.SERVFAIL);
    assertThat(server.authority.apexes(client())).isEmpty();
  }

  @Test
  void aWatchMovesToTheSuccessor() {
    Cancellable watch = watch(LASER, Type.A);
    server.zones.remove(fixture.iot);
    FakeZone next = successor();
    server.zones.add(next);
    fixture.clock.advance(5000);
    assertThat(seen).containsExactly("[192.168.2.20]", "[192.168.2.21]");
    assertThat(ZoneText.lines(next.inherited)).containsExactly(LASER_A);
    watch.cancel();
    assertThat(fixture.iot.watches).isEmpty();
    assertThat(next.watches).isEmpty();
  }

  @Test
  void aWatchEndsWhenItsZoneNoLongerAdmitsTheClient() {
    watch(LASER, Type.A);
    fixture.iot.admits = client -> false;
    fixture.iot.host.zoneChanged();
    assertThat(seen).containsExactly("[192.168.2.20]", "Refused");
  }

  @Test
  void aWatchOnBrowseDomainsSeesAZoneArrive() {
    watch("b._dns-sd._udp.home.arpa", Type.PTR);
    server.zones.add(new FakeZone("lab.home.arpa", Apex.Role.SERVICES));
    assertThat(seen).containsExactly("[iot.home.arpa.]", "[iot.home.arpa., lab.home.arpa.]");
  }

  @Test
  void aDoubtReachesTheZone() {
    server.authority.reconfirm(ZoneText.record(LASER_A), client());
    assertThat(ZoneText.lines(fixture.iot.doubted)).containsExactly(LASER_A);
  }

  @Test
  void aZoneThatThrowsGivesServfailAndHarmsNoOther() {
    FakeZone broken = new FakeZone("lab.home.arpa", Apex.Role.HOSTS);
    broken.covers =
        name -> {
          throw new IllegalStateException("expected by the test");
        };
    server.zones.add(broken);
    assertThat(fixture.ask("x.lab.home.arpa", Type.A).getRcode()).isEqualTo(Rcode.SERVFAIL);
    assertThat(fixture.answers(LASER, Type.A)).containsExactly(LASER_A);
  }

  @Test
  void aNewDomainAttachesTheZonesAgain() {
    ZoneHost before = fixture.iot.host;
    fixture.configure(Map.of("domain", "example.org"));
    assertThat(fixture.iot.host).isNotSameAs(before);
    assertThat(fixture.iot.host.hostname()).hasToString("lanspan.example.org.");
  }

  @Test
  void pastItsShareAClientsOldestQueryFailsAndNobodyElses() {
    fixture.iot.slow = true;
    fixture.send("192.168.1.51", query(LASER, Type.A).toWire());
    for (int i = 0; i <= WaitingRequests.MAX_PER_CLIENT; i++) {
      fixture.send("n" + i + ".iot.home.arpa", Type.A);
    }
    Message failed = parse(fixture.take());
    assertThat(failed.getRcode()).isEqualTo(Rcode.SERVFAIL);
    assertThat(failed.getQuestion().getName()).hasToString("n0.iot.home.arpa.");
    assertThat(fixture.counter("waiting_displaced")).isEqualTo(1);
  }

  @Test
  void waitingQueriesAreBoundedInAll() {
    fixture.iot.slow = true;
    for (int i = 0; i < 10 * WaitingRequests.MAX; i++) {
      fixture.send("192.168.1." + i % 200, query("n" + i + ".iot.home.arpa", Type.A).toWire());
    }
    assertThat(fixture.iot.held).hasSize(WaitingRequests.MAX);
    assertThat(fixture.sent).hasSize(9 * WaitingRequests.MAX);
  }

  @Test
  void whileMemoryIsShortFewerQueriesWait() {
    fixture.iot.slow = true;
    fixture.clock.setMemoryShort(true);
    for (int i = 0; i < 10 * WaitingRequests.MAX_WHEN_SHORT; i++) {
      fixture.send("n" + i + ".iot.home.arpa", Type.A);
    }
    assertThat(fixture.iot.held).hasSize(WaitingRequests.MAX_WHEN_SHORT);
  }

  @Test
  void largeRequestsTakeMorePlacesAndGiveThemBack() {
    fixture.iot.slow = true;
    EDNSOption ballast =
        new GenericEDNSOption(65001, new byte[7 * WaitingRequests.REQUEST_BYTES_PER_PLACE]);
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 10 * WaitingRequests.MAX / 8; i++) {
        Message large =
            DnsServerFixture.edns(query("n" + i + ".iot.home.arpa", Type.A), 1232, 0, ballast);
        fixture.send("192.168.1." + i % 200, large.toWire());
      }
      assertThat(fixture.iot.held).hasSize(WaitingRequests.MAX / 8);
      fixture.iot.release();
    }
  }

  @Test
  void aLongAnswerThatWaitsForAnotherQuestionTakesPlaces() {
    fixture.iot.serve(DnsServerFixture.printers(127 * WaitingRequests.RECORDS_PER_PLACE)).slow =
        true;
    for (int i = 0; i < 30; i++) {
      Message two = query("n" + i + ".iot.home.arpa", Type.A);
      two.addRecord(query(DnsServerFixture.PRINTERS, Type.PTR).getQuestion(), Section.QUESTION);
      fixture.send(CLIENT, two.toWire());
      fixture.iot.held.remove(fixture.iot.held.size() - 1).run();
    }
    assertThat(fixture.iot.held).hasSize(3);
    assertThat(fixture.counter("waiting_displaced")).isEqualTo(27);

    fixture.iot.release();
    assertThat(fixture.sent).hasSize(30);
    assertThat(fixture.server.status().get(0).gauges()).containsEntry("waiting", 0L);
  }

  @Test
  void statusListsTheLastUnansweredQueriesWithTheirReasons() {
    for (int i = 0; i < 25; i++) {
      fixture.ask("n" + i + ".iot.home.arpa", Type.A);
    }
    fixture.ask("iot.home.arpa", Type.A);
    List<StatusItem> unanswered =
        server.status().stream().filter(item -> item.kind().equals("unanswered")).toList();
    assertThat(unanswered).hasSize(UnansweredQueries.KEPT);
    assertThat(unanswered.get(0).name()).isEqualTo("n24.iot.home.arpa");
    assertThat(unanswered.get(0).facts())
        .isEqualTo(Map.of("type", "A", "client", CLIENT, "reason", "nobody answered"));
  }

  @Test
  void anUnansweredQueryIsReplacedInStatusOnlyByItsRepeat() {
    fixture.ask("nobody.iot.home.arpa", Type.A);
    fixture.ask("nobody.iot.home.arpa", Type.AAAA);
    fixture.ask("203.0.113.9", query("nobody.iot.home.arpa", Type.A));
    fixture.ask("192.168.1.51", query("nobody.iot.home.arpa", Type.AAAA));
    assertThat(server.status())
        .filteredOn(item -> item.kind().equals("unanswered"))
        .extracting(item -> item.facts().get("type"), item -> item.facts().get("client"))
        .containsExactly(
            tuple("AAAA", "192.168.1.51"), tuple("A", "203.0.113.9"), tuple("A", CLIENT));
  }

  @Test
  void closingFailsWhatWaitsAndLeavesNoTimer() {
    fixture.ask(LASER, Type.A);
    fixture.connect(CLIENT);
    watch(LASER, Type.A);
    fixture.iot.slow = true;
    fixture.send(LASER, Type.AAAA);
    server.close();
    assertThat(parse(fixture.take()).getRcode()).isEqualTo(Rcode.SERVFAIL);
    assertThat(seen).endsWith("Failed");
    assertThat(fixture.clock.pendingTimers()).isZero();
  }

  private static FakeZone successor() {
    return new FakeZone("iot.home.arpa", Apex.Role.SERVICES).serve(LASER + ". 10 A 192.168.2.21");
  }

  private static Client client() {
    return new Client(Addresses.parse(CLIENT), true);
  }

  private Cancellable watch(String name, int type) {
    return server.authority.watch(
        new Query(Names.parse(name), type, client()),
        new Watcher() {
          @Override
          public void changed(List<Record> records) {
            seen.add(records.stream().map(Record::rdataToString).toList().toString());
          }

          @Override
          public void ended(Answer cause) {
            seen.add(cause.getClass().getSimpleName());
          }
        });
  }
}
