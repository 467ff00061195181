package org.lanspan.mdns.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.net.Addresses;
import org.lanspan.mdns.internal.lender.GatewayDetector;
import org.lanspan.mdns.internal.lender.LinkLender;
import org.lanspan.mdns.internal.lender.NameLoan;
import org.lanspan.mdns.internal.lender.RecentQueries;
import org.lanspan.mdns.internal.link.GatewayMark;
import org.lanspan.mdns.internal.querier.NameChallenge;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Type;

/** What a link's lender remembers, each pushed to ten times its limit. */
class LendingLimitsTest extends EngineFixture {
  private final Lender lender = engine.lender();
  private final List<Lender.Demand> demands = new ArrayList<>();

  LendingLimitsTest() {
    lender.serve();
    lender.observeDemand(demands::add);
  }

  @Test
  void onlyTheLatestQuestionsWaitForTheSource() {
    int all = 10 * RecentQueries.MAX_QUESTIONS;
    numbered(0, all, "? _t#._tcp.local. PTR").lines().forEach(this::hearQuery);
    int oldestKept = all - RecentQueries.MAX_QUESTIONS;
    String forgotten = lendPointer(oldestKept - 1);
    String kept = lendPointer(oldestKept);

    assertThat(linesWithin(0)).contains(kept).doesNotContain(forgotten);
    hearQuery("? _t" + (oldestKept - 1) + "._tcp.local. PTR");
    assertThat(linesWithin(20)).contains(forgotten);
  }

  @Test
  void onlyTheLatestPlainResolversWaitForTheSource() {
    int all = 10 * RecentQueries.MAX_LEGACY_QUERIES;
    for (int i = 0; i < all; i++) {
      link.deliver("192.168.7.20:" + (40_000 + i), PacketText.query("? _t0._tcp.local. PTR"));
    }
    lendPointer(0);

    assertThat(sentWithin(0))
        .filteredOn(sent -> sent.destination() != null)
        .map(sent -> sent.destination().getPort())
        .hasSize(RecentQueries.MAX_LEGACY_QUERIES)
        .endsWith(40_000 + all - 1);
  }

  @Test
  void onlyTheLatestGatewaysAreToldFromClients() {
    int all = 10 * GatewayDetector.MAX_HOSTS;
    List<String> hosts = numbered(10, 10 + all, "192.168.7.#:5353").lines().toList();
    PacketBuilder marked = PacketBuilder.query(512);
    marked.question(Names.TYPE_LIST, Type.PTR);
    GatewayMark.markQuery(marked);
    hosts.forEach(host -> link.deliver(host, marked.toBytes()));
    hosts.forEach(host -> link.deliver(host, PacketText.query("? _ipp._tcp.local. PTR")));

    assertThat(demands)
        .map(demand -> Addresses.text(demand.client()) + ":5353")
        .isEqualTo(hosts.subList(0, all - GatewayDetector.MAX_HOSTS));
  }

  @Test
  void onlySomeLapsedRecordsGetAGoodbyeBesideTheLiveOnes() {
    String service = "L._ipp._tcp.local. 120 SRV 0 0 631 laser.local.";
    Loan loan = lend(service, "");
    sentWithin(5000);
    for (int i = 0; i < 10 * NameLoan.MAX_LAPSED; i++) {
      loan.update(
          ZoneText.records(service),
          ZoneText.records("_s" + i + "._sub._ipp._tcp.local. 4500 PTR L._ipp._tcp.local."));
    }
    sentWithin(5000);
    loan.withdraw();

    assertThat(linesWithin(5000))
        .contains(service.replace("120", "0"))
        .hasSizeBetween(3, 2 + NameLoan.MAX_LAPSED);
  }

  @Test
  void onlyTheLatestFreeNamesAreLentAgainWithoutAsking() {
    int all = 10 * LinkLender.MAX_IDLE_NAMES;
    for (int first = 0; first < all; first += LinkLender.MAX_IDLE_NAMES) {
      List<Loan> loans =
          IntStream.range(first, first + LinkLender.MAX_IDLE_NAMES)
              .mapToObj(this::lendHost)
              .toList();
      sentWithin(NameChallenge.ANSWER_MILLIS);
      loans.forEach(Loan::cancel);
    }

    assertThat(lendHost(all - LinkLender.MAX_IDLE_NAMES).standing())
        .isEqualTo(Loan.Standing.SPEAKING);
    Loan forgotten = lendHost(all - LinkLender.MAX_IDLE_NAMES - 1);
    assertThat(forgotten.standing()).isEqualTo(Loan.Standing.PENDING);
    clock.advance(2000);
    assertThat(forgotten.standing()).isEqualTo(Loan.Standing.SPEAKING);
  }

  private Loan lendHost(int number) {
    return lend("h" + number + ".local. 120 A 10.0.0.5", "");
  }

  /** Returns the PTR as it is sent. */
  private String lendPointer(int type) {
    String name = "_t" + type + "._tcp.local.";
    String pointer = name + " 1129 PTR L." + name;
    lend("L." + name + " 120 SRV 0 0 631 laser.local.", pointer);
    return pointer;
  }

  private Loan lend(String record, String shared) {
    Loan loan = lender.lend(ZoneText.record(record).getName(), () -> {});
    loan.update(ZoneText.records(record), ZoneText.records(shared));
    return loan;
  }
}
