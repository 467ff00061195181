package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.proxy.internal.querying.RecordRefresher;

/** A subscription that moves to another zone, or under other rules, while the cache is empty. */
class ResumedWatchTest extends DeviceFixture {
  private static final List<String> IPP = List.of("_ipp._tcp.local");

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noSubscriberLosesASleepingDeviceWhenTheZoneIsReplaced(boolean withMdns) {
    share(IPP, List.of("a"));
    VirtualDevice device = device(PRINTER);
    device.announce();
    List<Following> watches =
        Stream.of(BROWSE, SRV, TXT, ADDRESS, TYPES)
            .flatMap(question -> Stream.of(watch(question), watch(question, GUEST)))
            .toList();
    // So that its records lapse before it wakes.
    device.awakeAt = time -> time > 135_000;
    advanceTo(125_000);
    replaceZone(
        watches,
        () -> {
          share(IPP, List.of("a"));
          if (withMdns) {
            replaceMdns();
          }
        });
    clock.advance(300_000);
    assertThat(watches).allMatch(it -> !it.now().isEmpty() && removals(it.sets) == 0);
  }

  @Test
  void aDeviceThatLeftGoesAtItsGoodbyeOrAfterTheWait() {
    hear(PRINTER + printer("b", "192.168.7.21"));
    Following browse = watch(BROWSE);
    replaceZone(List.of(browse), this::replaceMdns);
    hearAfter(2000, "_ipp._tcp.local. 0 PTR a._ipp._tcp.local.");
    assertThat(browse.now()).singleElement().asString().contains("PTR b.");
    clock.advance(RecordRefresher.GRACE_MILLIS - 2000);
    assertThat(browse.now()).isEmpty();
  }

  @Test
  void oneUpdateAfterAnotherDoesNotProlongTheWait() {
    share(IPP, List.of());
    hear(PRINTER);
    Following browse = watch(BROWSE, GUEST);
    replaceMdns();
    clock.advance(8000);
    share(IPP, List.of("a"));
    clock.advance(8000);
    replaceZone(List.of(browse), () -> share(IPP, List.of("a")));
    clock.advance(8000);
    replaceMdns();
    assertThat(browse.now()).hasSize(1);
    clock.advance(1000);
    assertThat(browse.now()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNarrowedRuleRemovesOnlyWhatItHides(boolean whileTheZoneIsReplaced) {
    share(IPP, List.of());
    hear(PRINTER + printer("b", "192.168.7.21"));
    List<Following> watches =
        Stream.of(BROWSE, SRV, "b._ipp._tcp.svc.test SRV", "b.host.test A")
            .map(question -> watch(question, GUEST))
            .toList();
    assertThat(watches).map(it -> it.now().size()).containsExactly(2, 1, 1, 1);
    Runnable change =
        () -> {
          replaceMdns();
          share(IPP, List.of("a"));
        };
    if (whileTheZoneIsReplaced) {
      replaceZone(watches, change);
    } else {
      change.run();
    }
    assertThat(watches).map(it -> removals(it.sets)).containsExactly(1L, 0L, 1L, 1L);
    assertThat(watches.get(0).now()).singleElement().asString().contains("PTR a.");
    assertThat(watch(BROWSE, GUEST).now()).isEqualTo(watches.get(0).now());
  }

  private void replaceMdns() {
    stopMdns();
    startMdns();
  }
}
