package org.lanspan.mdns.internal;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.mdns.Question;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Packets as text: records in zone-file syntax, one a line. A line that starts with {@code ?} is a
 * question, with {@code ^} in the authority section, with {@code +} in the additional section. One
 * that ends in {@code !} has the cache-flush or QU bit. {@code TC} sets that flag.
 */
final class PacketText {
  private PacketText() {}

  static byte[] query(String lines) {
    return message(lines).toWire();
  }

  static byte[] response(String lines) {
    Message message = message(lines);
    message.getHeader().setFlag(Flags.QR);
    message.getHeader().setFlag(Flags.AA);
    return message.toWire();
  }

  private static Message message(String lines) {
    Message message = new Message(0);
    lines.lines().forEach(line -> add(message, line));
    return message;
  }

  private static void add(Message message, String line) {
    int dclass = line.endsWith(" !") ? DClass.IN | 0x8000 : DClass.IN;
    String text = line.replaceAll("^[?^+] | !$", "");
    if (line.equals("TC")) {
      message.getHeader().setFlag(Flags.TC);
    } else if (line.startsWith("?")) {
      Question asked = EngineFixture.question(text);
      message.addRecord(Record.newRecord(asked.name(), asked.type(), dclass), Section.QUESTION);
    } else {
      Record in = ZoneText.record(text);
      byte[] data = Rdata.of(in);
      message.addRecord(
          Record.newRecord(in.getName(), in.getType(), dclass, in.getTTL(), data),
          switch (line.charAt(0)) {
            case '^' -> Section.AUTHORITY;
            case '+' -> Section.ADDITIONAL;
            default -> Section.ANSWER;
          });
    }
  }

  static List<String> lines(byte[] message) {
    MdnsPacket packet = MdnsReader.read(message);
    List<String> lines = new ArrayList<>();
    for (MdnsPacket.Asked asked : packet.questions()) {
      lines.add(
          "? " + asked.name() + " " + Type.string(asked.type()) + bit(asked.unicastResponse()));
    }
    packet.answers().forEach(resource -> lines.add(line(resource)));
    packet.authorities().forEach(resource -> lines.add("^ " + line(resource)));
    packet.additionals().forEach(resource -> lines.add("+ " + line(resource)));
    if (packet.isTruncated()) {
      lines.add("TC");
    }
    return lines;
  }

  private static String line(MdnsPacket.Resource resource) {
    return ZoneText.lines(List.of(resource.record())).get(0) + bit(resource.cacheFlush());
  }

  private static String bit(boolean set) {
    return set ? " !" : "";
  }
}
