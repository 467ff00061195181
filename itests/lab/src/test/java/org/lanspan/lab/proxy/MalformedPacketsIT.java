package org.lanspan.lab.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.xbill.DNS.Type;

/** Devices that break the packet format, or send too much. */
@LabTest
class MalformedPacketsIT {
  private HomeNetwork home;
  private Host host;
  private ScriptedDevice device;
  private Lanspan lanspan;
  private Dig dig;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    host = home.iot().host("device", 20);
    device = new ScriptedDevice(host, home.iot(), Family.IPV4);
    lanspan =
        new Lanspan(home.gateway()).start(HomeNetwork.CONFIGURATION + "option cache_kb '256'\n");
    dig = home.dig();
  }

  @Test
  void aBadRecordIsSkippedAndCountedAndItsNeighboursAreKept() {
    long skipped = counter("malformed_records");

    // An NSEC that points past the packet, one with a bitmap longer than its data, a short A.
    device.send(startingWith("a").raw("a.local.", Type.NSEC, "c3ff 0001 40").unique(address("a2")));
    device.send(startingWith("b").raw("b.local.", Type.NSEC, "c00c 0020 40").unique(address("b2")));
    device.send(startingWith("c").raw("c.local.", Type.A, "c0a8").unique(address("c2")));
    device.send(startingWith("d").raw("00 0029 05a0 00001194 0000").unique(address("d2")));

    assertFound("a1", "a2", "b1", "b2", "c1", "c2", "d1", "d2");
    assertThat(counter("malformed_records")).isEqualTo(skipped + 4);
  }

  @Test
  void anNsecWithAForwardPointerDoesNotCostTheRecordsAfterIt() {
    MdnsResponseBuilder response = startingWith("e");
    int next = response.size() + "\1e\5local\0".length() + 10 + 5;

    device.send(
        response
            .raw("e.local.", Type.NSEC, "%04x 0001 40".formatted(0xc000 | next))
            .unique(address("e2")));

    assertFound("e1", "e2");
  }

  @Test
  void whatComesBeforeAnUnreadableNameIsKeptAndTheLogStaysQuiet() {
    long lines = lanspan.process().log().lines().count();
    String rest = "0001 8001 00000078 0004 c0a80214";
    MdnsResponseBuilder loop = startingWith("loop");
    loop.raw("%04x".formatted(0xc000 | loop.size()) + rest);
    MdnsResponseBuilder longLabel = startingWith("label").raw("4d" + "61".repeat(77) + "00" + rest);
    MdnsResponseBuilder overcounted = startingWith("count").claimMore(500);

    for (int i = 0; i < 100; i++) {
      for (MdnsResponseBuilder response : List.of(loop, longLabel, overcounted)) {
        device.send(response.toWire(), Duration.ofMillis(2L * i));
      }
    }
    device.send(startingWith("last").toWire(), Duration.ofMillis(300));

    assertFound("loop1", "label1", "count1", "last1");
    assertThat(lanspan.process().log().lines().skip(lines))
        .hasSizeLessThan(10)
        .noneMatch(line -> line.contains("Exception"));
  }

  @Test
  void aResponseThatRepeatsTheQuestionIsAccepted() {
    device.send(new MdnsResponseBuilder().question("echo.local.", Type.A).unique(address("echo")));

    assertFound("echo");
  }

  @Test
  void aResponseFromAnotherPortIsDroppedAndCounted() {
    long dropped = counter("wrong_source_port");

    try (ScriptedDevice stray = new ScriptedDevice(host, home.iot(), Family.IPV4, 5354)) {
      stray.send(new MdnsResponseBuilder().shared("port.local. 120 A 192.168.2.99"));
      Wait.eventually(() -> assertThat(counter("wrong_source_port")).isEqualTo(dropped + 1));
    }
    device.send(new MdnsResponseBuilder().shared(address("port")));

    assertFound("port");
  }

  @Test
  void aFloodOfNamesSparesWhatClientsUseAndTheOtherLinks() {
    try (ScriptedDevice neighbour = new ScriptedDevice(home.client(), home.lan(), Family.IPV4)) {
      // Nobody answers for these two, so they can only come from the caches.
      neighbour.send(new MdnsResponseBuilder().unique("unused.local. 4500 A 192.168.1.10"));
      device.send(new MdnsResponseBuilder().unique(address("used")));
      assertFound("used");

      for (int packet = 0; packet < 100; packet++) {
        MdnsResponseBuilder response = new MdnsResponseBuilder();
        for (int i = 0; i < 250; i++) {
          response.unique(address("f" + packet + "-" + i));
        }
        device.send(response.toWire(), Duration.ofMillis(10L * packet));
      }
      Wait.eventually(
          () -> {
            device.send(
                new MdnsResponseBuilder().unique(address("after")).toWire(), Duration.ofSeconds(1));
            assertFound("after");
          });
    }

    LanspanStatus.Item link = lanspan.status().link("iot");
    assertThat(link.counter("cache_evictions")).isGreaterThan(1000);
    assertThat(link.gauge("cache_bytes")).isLessThanOrEqualTo(256 * 1024);
    assertFound("used");
    assertThat(dig.lookup("unused.lan.home.arpa", "A")).containsExactly("192.168.1.10");
  }

  /** A response that starts with a good record, named {@code <prefix>1}. */
  private static MdnsResponseBuilder startingWith(String prefix) {
    return new MdnsResponseBuilder().unique(address(prefix + "1"));
  }

  private static String address(String name) {
    return name + ".local. 120 A 192.168.2.20";
  }

  private void assertFound(String... names) {
    for (String name : names) {
      assertThat(dig.lookup(name + ".iot.home.arpa", "A")).as(name).containsExactly("192.168.2.20");
    }
  }

  private long counter(String name) {
    return lanspan.status().link("iot").counter(name);
  }
}
