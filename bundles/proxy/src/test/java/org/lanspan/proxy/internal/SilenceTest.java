package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.proxy.internal.querying.ClientInterest;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** A device that does not answer may be asleep, and a link that is back may not forward yet. */
class SilenceTest extends DeviceFixture {
  private static final long HOUR = 3_600_000;

  @ParameterizedTest
  @CsvSource({"0, usual", "0.1, usual", "0.3, usual", "0.3, 4500", "0.3, 120"})
  void devicesThatAreDeafSixSecondsInTenStayListed(double loss, String ttl) {
    for (int seed = 1; seed <= 3; seed++) {
      DeviceFixture subscribed = dozing(seed, loss, ttl);
      Following watch = subscribed.watch(BROWSE);
      subscribed.clock.advance(2 * HOUR);
      assertThat(watch.sets).as("seed %d", seed).allMatch(set -> set.size() == 5);

      assertThat(dozing(seed, loss, ttl).pollFor(BROWSE, HOUR / 2, 10_000))
          .as("seed %d", seed)
          .allMatch(set -> set.size() == 5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {BROWSE, SRV, TXT, ADDRESS, TYPES})
  void aDeviceThatIsDeafForFiveSecondsStaysWheneverThatIs(String question) {
    for (long from = 90_000; from < 125_000; from += 2500) {
      DeviceFixture scene = new DeviceFixture();
      VirtualDevice device = scene.device(PRINTER);
      long deafFrom = from;
      device.awakeAt = time -> time < deafFrom || time > deafFrom + 5000;
      device.announce();
      Following watch = scene.watch(question);
      assertThat(scene.pollFor(question, 200_000, 3000)).noneMatch(List::isEmpty);
      assertThat(watch.sets).singleElement().matches(set -> set.size() == 1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {BROWSE, SRV, ADDRESS})
  void aDeviceThatAPhoneAsksForInVainIsAskedAndStays(String question) {
    VirtualDevice device = device(PRINTER);
    device.awakeAt = time -> time > 25_000;
    device.announce();
    Following watch = watch(question);
    for (long at : List.of(5000, 6000, 8000)) {
      advanceTo(at);
      phoneAsks("_ipp._tcp.local", Type.PTR);
      phoneAsks("a._ipp._tcp.local", Type.SRV);
      phoneAsks("a.local", Type.A);
    }
    assertThat(pollFor(question, 40_000, 1000)).noneMatch(List::isEmpty);
    assertThat(device.replies).isPositive();
    assertThat(watch.sets).singleElement().matches(set -> set.size() == 1);
  }

  /** Each device has to be heard once in two minutes, and all share one query. */
  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void devicesThatAnswerAtOnceAreAskedOnceInTwoMinutes(int count) {
    List<VirtualDevice> devices = printers(count, 1, "usual");
    watch(BROWSE);
    long packets = 0;
    for (MdnsPacket packet : packetsWithin(HOUR - 60_000)) {
      packets += packet.questions().stream().anyMatch(it -> it.type() != Type.PTR) ? 1 : 0;
    }
    assertThat(packets).isEqualTo(30);
    assertThat(devices).allMatch(device -> device.replies <= 32);
  }

  /** The list of types rests on the shared types, which are browsed every ten minutes. */
  @ParameterizedTest
  @CsvSource({BROWSE + ", 0", TYPES + ", 3"})
  void whatASubscriberDoesNotSeeIsNotKeptConfirmed(String question, int replies) {
    share(List.of("_ipp._tcp.local"), List.of("a"));
    device(PRINTER);
    String otherType = LISTING.replace("_ipp", "_ssh");
    VirtualDevice hidden = device(printer("b", "192.168.7.21") + otherType);
    Following watch = watch(question, GUEST);
    clock.advance(130_000);
    hidden.replies = 0;
    clock.advance(HOUR / 2);
    assertThat(watch.now()).hasSize(1);
    assertThat(hidden.replies).isEqualTo(replies);
  }

  @Test
  void withoutSuppressionAPtrWithNoSrvIsConfirmedByItself() {
    zone.configure(settings(200, false, false, false));
    VirtualDevice device = device("_ipp._tcp.local. 4500 PTR a._ipp._tcp.local.");
    device.doze();
    device.announce();
    assertThat(pollFor(BROWSE, HOUR, 10_000)).noneMatch(List::isEmpty);
    device.unplug();
    pollFor(BROWSE, 145_000, 10_000);
    assertThat(poll(BROWSE)).isEmpty();
  }

  @Test
  void aDeviceThatWasGivenUpIsAskedForWithBackOffAndReturns() {
    VirtualDevice device = device(PRINTER);
    device.awakeAt = time -> time > 1_000_000;
    device.announce();
    Following watch = watch(BROWSE);
    questionsWithin(180_000);
    assertThat(watch.now()).isEmpty();
    assertThat(questionsWithin(820_000)).filteredOn(it -> it.endsWith("SRV")).hasSize(4);
    while (device.replies == 0 && clock.now() < 1_600_000) {
      clock.advance(100);
    }
    clock.advance(120);
    assertThat(watch.now()).hasSize(1);
  }

  @Test
  void aDeviceThatWasGivenUpReturnsToAPollerAndIsLeftAloneWhenNobodyCares() {
    VirtualDevice device = device(PRINTER);
    device.awakeAt = time -> time > 400_000 && time < 500_000;
    device.announce();
    pollFor(BROWSE, 390_000, 5000);
    assertThat(poll(BROWSE)).isEmpty();
    pollFor(BROWSE, 80_000, 5000);
    assertThat(poll(BROWSE)).hasSize(1);
    pollFor(BROWSE, 300_000, 5000);
    questionsWithin(ClientInterest.POLL_MILLIS);
    assertThat(questionsWithin(2 * HOUR)).isEmpty();
    assertThat(clock.pendingTimers()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "_ipp._tcp.local. 0 PTR a._ipp._tcp.local., 0",
    "a._ipp._tcp.local. 120 SRV 0 0 632 a.local., 1"
  })
  void aGoodbyeOrANewRecordEndsTheWaitForASilentOne(String line, int left) {
    hear(PRINTER);
    Following watch = watch(SRV);
    hearAfter(125_000, line + "\na.local. 120 A 192.168.7.20");
    clock.advance(1000);
    assertThat(watch.now()).hasSize(left).noneMatch(it -> it.contains("631"));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 9, 16, 23, 30})
  void noSubscriberLosesAnythingWhileAPortComesBack(int blockedSeconds) {
    share(List.of("_ipp._tcp.local"), List.of());
    VirtualDevice device = device(PRINTER);
    VirtualDevice sleeper = device(printer("b", "192.168.7.21"));
    device.announce();
    sleeper.announce();
    List<Following> watches =
        Stream.of(BROWSE, SRV, TXT, ADDRESS, TYPES)
            .flatMap(question -> Stream.of(watch(question), watch(question, GUEST)))
            .toList();
    clock.advance(30_000);
    long forwardsAt = clock.now() + 6000 + blockedSeconds * 1000L;
    device.awakeAt = time -> time >= forwardsAt;
    sleeper.awakeAt = time -> time >= forwardsAt && time % 10_000 >= 6000;
    flap();
    clock.advance(300_000);

    assertThat(watches).allMatch(it -> !it.now().isEmpty() && removals(it.sets) == 0);
  }

  @Test
  void whatLeftDuringAnOutageGoesWithinAMinute() {
    hear(PRINTER);
    Following watch = watch(BROWSE);
    flap();
    clock.advance(60_000);
    assertThat(watch.now()).isEmpty();
  }

  @Test
  void aReplacedRecordGoesAtOnceAfterAnOutage() {
    hear(PRINTER);
    Following address = watch(ADDRESS);
    Following txt = watch(TXT);
    flap();
    hearAfter(2000, "a.local. 120 A 192.168.7.99\na._ipp._tcp.local. 4500 TXT \"new\"");
    assertThat(address.now()).containsExactly("a.host.test. 120 A 192.168.7.99");
    assertThat(txt.now()).singleElement().asString().contains("new");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aGoodbyeGoesAtOnceAfterAnOutage(boolean heardAgain) {

    hear(PRINTER + printer("b", "192.168.7.21"));
    Following browse = watch(BROWSE);
    Following srv = watch(SRV);
    flap();
    if (heardAgain) {
      hear("_ipp._tcp.local. 4500 PTR a._ipp._tcp.local.");
    }
    hearAfter(2000, "_ipp._tcp.local. 0 PTR a._ipp._tcp.local.");
    clock.advance(1000);
    assertThat(browse.now()).singleElement().asString().contains("PTR b.");
    assertThat(srv.now()).isEmpty();
  }

  static DeviceFixture dozing(int seed, double loss, String ttl) {
    DeviceFixture scene = new DeviceFixture();
    for (VirtualDevice device : scene.printers(5, seed, ttl)) {
      device.loss = loss;
      device.doze();
      device.announce();
    }
    return scene;
  }

  private void flap() {
    link.become(new LinkState.Down("no carrier"));
    clock.advance(6000);
    link.become(up(1, "192.168.7.0/24", "fd00:7::/64"));
  }

  private void phoneAsks(String name, int type) {
    Message query = new Message(0);
    query.addRecord(Record.newRecord(Names.parse(name), type, DClass.IN), Section.QUESTION);
    link.deliver("192.168.7.77:5353", query.toWire());
  }
}
