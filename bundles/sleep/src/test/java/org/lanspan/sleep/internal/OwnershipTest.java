package org.lanspan.sleep.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.Verdict;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.wire.Names;

class OwnershipTest extends SleepFixture {
  @ParameterizedTest
  @CsvSource({
    "192.168.7.1, is the gateway's own",
    "fd00:7::1, is the gateway's own",
    "192.168.7.10, is in use by 02:00:00:00:00:10",
    "fd00:7::10, is in use by 02:00:00:00:00:10",
    "192.168.7.99, does not answer",
    "192.168.8.20, is not on the link",
    "ff02::fb, is not on the link"
  })
  void anAddressThatIsNotTheRegistrantsIsLeftOut(String address, String reason) {
    register(OWNER, V4, address);
    neighbor.awake = false;

    assertThat(claims(sleep())).containsExactly(V4);
    assertThat(facts()).containsEntry("not_claimed", address + " " + reason);
    assertThat(linkStatus().counters()).containsEntry("addresses_not_claimed", 1L);
  }

  @Test
  void aHostIsServedOnTheLinkWithTheLongestPrefix() {
    VirtualLink around = new VirtualLink("campus", clock);
    around.become(VirtualLink.up(1, "192.168.0.0/16"));
    proxy.setLinks(List.of());
    proxy.setLinks(List.of(around, link));

    register(OWNER, V4);

    assertThat(proxy.sleepers().get(0).facts())
        .containsEntry("link", "lan")
        .containsEntry("addresses", V4);
  }

  @Test
  void anAddressThatTwoHostsAnswerForIsLeftOut() {
    neighbor.addresses.add(Addresses.parse(V6));

    register(OWNER, V4, V6);
    neighbor.awake = false;

    assertThat(claims(sleep())).containsExactly(V4);
  }

  @Test
  void itsLinkLocalAddressIsClaimedToo() {
    nas.addresses.add(Addresses.parse("fe80::20"));

    register(OWNER, "fe80::20", V6);

    assertThat(claims(sleep())).containsExactly(V6, "fe80::20");
  }

  @Test
  void aRepeaterThatAnswersForTheHostsBehindItTiesNothingToThem() {
    register(owner(30), V4, V6);

    assertThat(sleep()).isEmpty();
    assertThat(facts())
        .containsEntry("state", "not_served")
        .containsEntry(
            "not_claimed",
            "the update came from 02:00:00:00:00:20, which its OWNER option does not name");
  }

  @Test
  void theWakeupMacMayDifferFromThePrimary() {
    register(new Owner(0, VirtualEthernet.mac(30).toString(), OWNER.wakeupMac(), ""), V4);
    assertThat(claims(sleep())).containsExactly(V4);

    wire.station(30).asks("0.0.0.0", V4);

    assertThat(saidWithin(0)).as("its other interface finds the address free").isEmpty();
  }

  @Test
  void anUpdateFromAnotherLinkIsRegisteredAndNotServed() {
    register(OWNER, "192.168.8.20", V4);

    assertThat(sleep()).isEmpty();
    assertThat(facts())
        .containsEntry("reason", "192.168.8.20 is on no sleep_proxy link that is up");
  }

  @Test
  void anAddressAddedByALaterUpdateIsCheckedToo() {
    register(OWNER, V4);

    register(OWNER, V4, V6, "192.168.7.10");

    assertThat(claims(sleep())).containsExactly(V4, V6);
  }

  @ParameterizedTest
  @ValueSource(strings = {V4, V6})
  void anAddressThatAnotherHostStartsToUseIsGivenUpForGood(String address) {
    registerAndSleep();

    wire.station(30).announces(address);
    neighbor.asks(address.replace("20", "10"), address);

    assertThat(saidWithin(60_000)).isEmpty();
    assertThat(linkStatus().counters()).containsEntry("addresses_yielded", 1L);
    proxy.close();
    assertThat(wire.takeSaid()).hasSize(1).noneMatch(line -> line.contains(address));
    start();
    assertThat(claims(saidWithin(10_000))).hasSize(1).doesNotContain(address);
  }

  @ParameterizedTest
  @ValueSource(strings = {V4, V6})
  void anAddressThatChangedHandsDuringARestartIsNotClaimed(String address) {
    registerAndSleep();
    proxy.close();
    wire.station(30, address);

    start();

    assertThat(claims(saidWithin(10_000))).hasSize(1).doesNotContain(address);
  }

  @Test
  void aHostHasAtMostEightAddresses() {
    String[] eighty = IntStream.range(21, 101).mapToObj(n -> "fd00:7::" + n).toArray(String[]::new);
    wire.station(21, eighty);
    register(owner(21), eighty);

    assertThat(facts().get("addresses").split(" ", -1)).hasSize(8);
    assertThat(facts().get("not_claimed"))
        .startsWith("fd00:7::29 is one too many")
        .endsWith("fd00:7::36 is one too many");
    assertThat(linkStatus().counters()).containsEntry("addresses_not_claimed", 72L);
  }

  @ParameterizedTest
  @CsvSource({"1, 320, 32", "8, 160, 16"})
  void aFullLinkKeepsItsHostsAndServesNoMore(int addressesEach, int hosts, long served) {
    register(OWNER, V4);
    List<Registration> crowd =
        IntStream.range(1, hosts).mapToObj(n -> stranger(n, addressesEach)).toList();
    for (int from = 0; from < crowd.size(); from += 16) {
      List<Registration> batch = crowd.subList(from, Math.min(from + 16, crowd.size()));
      batch.forEach(each -> proxy.review(each, verdict -> registered.put(each.host(), each)));
      clock.advance(600);
      batch.forEach(proxy::changed);
    }

    assertThat(proxy.sleepers().get(hosts - 1).facts())
        .containsEntry("reason", "the link is at its limit of 32 hosts or 128 addresses");
    assertThat(linkStatus().gauges()).containsEntry("hosts", served);
    assertThat(linkStatus().counters()).containsEntry("over_limit", hosts - served);

    nas.awake = false;
    proxy.close();
    start();
    assertThat(claims(saidWithin(4000))).as("after a restart").containsExactly(V4);
  }

  @Test
  void hostsPastThoseBeingCheckedAreAcceptedAtOnceAndServedFromTheirNextUpdate() {
    List<Verdict> verdicts = new ArrayList<>();
    proxy.review(update(NAS, OWNER, V4), verdicts::add);
    IntStream.range(1, 320).forEach(n -> proxy.review(stranger(n, 1), verdicts::add));

    assertThat(verdicts).hasSize(320 - 32).containsOnly(Verdict.ACCEPTED);
    assertThat(linkStatus().counters()).containsEntry("over_limit", 320L - 32);

    clock.advance(600);
    assertThat(verdicts).hasSize(320);
    register(update(Names.parse("late.local"), owner(10), "192.168.7.10"));
    assertThat(linkStatus().gauges()).containsEntry("hosts", 1L);
  }

  /** A further station on the link, and its update. */
  private Registration stranger(int number, int addresses) {
    String[] own =
        IntStream.range(0, addresses)
            .mapToObj(i -> "fd00:7::" + number + ":" + i)
            .toArray(String[]::new);
    wire.station(100 + number, own);
    return update(Names.parse("host" + number + ".local"), owner(100 + number), own);
  }
}
