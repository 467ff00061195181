package org.lanspan.share.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.policy.Share;

/** Records, goodbyes, questions, outages and rules in any order. */
class RandomTrafficTest extends ShareFixture {
  private final Random random = new Random();

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void nothingHiddenIsSaidAndNothingIsLeftBehind(long seed) {
    random.setSeed(seed);
    for (int step = 1; step <= 3000; step++) {
      act(step);
      clock.advance(pick(0, 1, 1, 50, 50, 500, 3000, 100_000));
    }

    assertTrue(guest.said(GATEWAY).stream().anyMatch(line -> line.contains(" 121 SRV ")));
    assertFalse((guest.said(GATEWAY) + " " + guest.asked(GATEWAY)).contains("hidden"));
    assertFalse(iot.asked(GATEWAY).toString().contains("hidden"));
    assertEquals(List.of(), iot.said(GATEWAY));
    assertEquals(List.of(), lan.log);
    clock.advance(3 * HOUR);
    assertEquals(0, gateway.status().gauges().get("bytes"));
    assertEquals(0, gateway.status().gauges().get("errands"));
    for (VirtualSubnet.Node node : gateway.nodes.values()) {
      Map<String, Long> gauges = node.engine.status().build().gauges();
      assertEquals(0, gauges.get("published_records") + gauges.get("open_questions"));
    }
  }

  private void act(int step) {
    int kind = random.nextInt(100);
    if (kind < 55) {
      iot.say(LASER, Stream.generate(this::record).limit(pick(1, 3, 8)).toArray(String[]::new));
      iot.say(
          LASER,
          "S._hidden._tcp.local. 120 SRV 0 0 1 hidden.local.",
          "hidden.local. 120 A 10.0.2.9");
    } else if (kind < 58) {
      guest.say(30, record());
    } else if (kind < 96) {
      guest.ask(
          CLIENT,
          pick(
              BROWSE,
              "_hidden._tcp.local PTR",
              "hidden.local A",
              instance() + " ANY",
              host() + " A",
              "_services._dns-sd._udp.local PTR"));
    } else if (kind < 98) {
      Share all = share("iot", "guest", "_ipp._tcp");
      gateway.apply(new Share("some", "iot", all.to(), all.types(), List.of(pick("*", "*", "a"))));
    } else {
      VirtualSubnet.Node node = gateway.nodes.get(pick(iot, guest));
      node.link.become(node.up(step));
    }
  }

  private String record() {
    int ttl = pick(0, 1, 10, 120, 120, 120, 4500);
    return pick(
            "_ipp._tcp.local. %d PTR " + instance(),
            "_x._sub._ipp._tcp.local. %d PTR " + instance(),
            "_ipp._tcp.local. %d PTR " + pick("S._hidden._tcp.local.", "hidden.local.", "."),
            instance() + " %d SRV 0 0 1 " + pick(host(), host(), "example.com.", ".", instance()),
            instance() + " %d TXT a=" + pick(1, 2),
            host() + " %d A " + pick("10.0.2.20", "10.0.2.21", "169.254.0.1"),
            host() + " %d AAAA " + pick("fd00::1", "fe80::1"))
        .formatted(ttl);
  }

  private String instance() {
    return pick("a", "b", "c") + "._ipp._tcp.local.";
  }

  private String host() {
    return pick("one.local.", "two.local.");
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
