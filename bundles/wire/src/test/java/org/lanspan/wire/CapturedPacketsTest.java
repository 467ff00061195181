package org.lanspan.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.wire.MdnsReaderTest.lines;

import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.wire.MdnsPacket.Resource;
import org.xbill.DNS.Type;

class CapturedPacketsTest {
  @Test
  void appleSendsAddressesAndDenialsAsAdditionals() throws IOException {
    MdnsPacket packet = captured("apple", "answer-SRV");
    assertEquals(
        List.of("printer01._ipp._tcp.local. 4500 SRV 0 0 631 pa-dev.local."),
        lines(packet.answers()));
    assertEquals(
        List.of(
            "pa-dev.local. 4500 A 10.77.1.2",
            "pa-dev.local. 4500 AAAA fd77:1:0:0:0:0:0:2",
            "pa-dev.local. 4500 AAAA fe80:0:0:0:3472:91ff:fe75:8f0d",
            "printer01._ipp._tcp.local. 4500 NSEC printer01._ipp._tcp.local. TXT SRV",
            "pa-dev.local. 4500 NSEC pa-dev.local. A AAAA"),
        lines(packet.additionals()));
    assertTrue(packet.additionals().stream().allMatch(Resource::cacheFlush));
    assertEquals(List.of(4), packet.options().stream().map(MdnsPacket.Option::code).toList());
    assertEquals(0, packet.malformed());
  }

  @Test
  void appleDeniesWithNoAnswerSection() throws IOException {
    MdnsPacket packet = captured("apple", "answer-HINFO");
    assertEquals(List.of(), packet.answers());
    assertEquals(
        List.of("pa-dev.local. 4500 NSEC pa-dev.local. A AAAA"), lines(packet.additionals()));
  }

  @Test
  void avahiSendsAddressesAsAnswers() throws IOException {
    assertEquals(
        List.of(
            "printer01._ipp._tcp.local. 120 SRV 0 0 631 prnhost.local.",
            "prnhost.local. 120 AAAA fd77:1:0:0:0:0:0:2",
            "prnhost.local. 120 A 10.77.1.2"),
        lines(captured("avahi", "answer-SRV").answers()));
  }

  @Test
  void zeroconfsBrokenNsecIsSkippedAndTheRestKept() throws IOException {
    MdnsPacket packet = captured("zeroconf", "answer-SRV");
    assertEquals(1, packet.answers().size());
    assertEquals(List.of("zchost.local. 120 A 10.77.1.2"), lines(packet.additionals()));
    assertEquals(1, packet.malformed());
  }

  @Test
  void probesCarryTheirRecordsAsAuthorities() throws IOException {
    for (String sender : List.of("apple", "avahi")) {
      MdnsPacket probe = captured(sender, "probe");
      assertFalse(probe.isResponse());
      assertEquals(Type.ANY, probe.questions().get(0).type());
      assertFalse(probe.authorities().isEmpty());
      assertEquals(0, probe.malformed());
    }
  }

  private static MdnsPacket captured(String sender, String name) throws IOException {
    try (InputStream in = CapturedPacketsTest.class.getResourceAsStream(sender + ".txt")) {
      String line =
          new String(in.readAllBytes(), US_ASCII)
              .lines()
              .filter(each -> each.startsWith(name + " "))
              .findFirst()
              .orElseThrow();
      return MdnsReader.read(HexFormat.of().parseHex(line.substring(name.length() + 1)));
    }
  }
}
