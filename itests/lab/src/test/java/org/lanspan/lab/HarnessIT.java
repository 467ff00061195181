package org.lanspan.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Zeroconf;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.xbill.DNS.Type;

/**
 * Tests the lab's own tools, without Lanspan, since other tests conclude much from seeing nothing.
 */
@LabTest
class HarnessIT {
  @Test
  void avahiAndZeroconfResolveAScriptedDevice(Lab lab) {
    Link link = lab.link("lan");
    new ScriptedDevice(link.host("device", 20), link, Family.IPV4).serveMany(2, "_ipp._tcp");

    Program zeroconf = Zeroconf.browse(link.host("python", 21), "_ipp._tcp");
    Program avahi = Avahi.start(link.host("linux", 22)).browse("--resolve", "_ipp._tcp");

    Wait.eventually(
        () -> {
          assertThat(avahi.log()).contains("unit-2.local;192.168.1.101;631");
          assertThat(zeroconf.log()).contains("unit-1.local. 631 192.168.1.100");
        });
  }

  @Test
  void aCaptureShowsBothFamiliesAndFragments(Lab lab) {
    Link link = lab.link("lan");
    Host host = link.host("device", 20);
    try (Capture capture = link.capture()) {
      for (Family family : Family.values()) {
        ScriptedDevice device = new ScriptedDevice(host, link, family);
        device.send(new MdnsResponseBuilder().unique("a.local. 120 A 192.168.1.20"));
        device.send(new MdnsResponseBuilder().raw("a.local.", Type.NULL, "00".repeat(2000)));
      }

      Wait.eventually(() -> assertThat(capture.mdnsFrom(20)).hasSize(6));
      List<CapturedPacket> packets = capture.mdnsFrom(20);
      assertThat(packets).filteredOn(CapturedPacket::fragment).hasSize(4);
      assertThat(packets)
          .filteredOn(CapturedPacket::isMdns)
          .extracting(CapturedPacket::family, CapturedPacket::hopLimit, CapturedPacket::length)
          .containsExactlyInAnyOrder(tuple(Family.IPV4, 255, 63), tuple(Family.IPV6, 255, 83));
    }
  }

  @Test
  void closingALabEndsItsProcessesAndRemovesItsFiles() {
    Program program;
    Path file;
    try (Lab lab = new Lab("HarnessIT.closing")) {
      program = lab.host("sleeper").start("sleep", "sleep", "600");
      file = lab.write("note", "text");
    }

    assertThat(ProcessHandle.of(program.pid())).isEmpty();
    assertThat(file.getParent()).doesNotExist();
  }
}
