package org.lanspan.lab.scripted;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** Builds a Multicast DNS response, well-formed or not. Names are never compressed. */
public final class MdnsResponseBuilder {
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private int questions;
  private int answers;
  private int additionals;

  /** Call it before any answer. */
  public MdnsResponseBuilder question(String name, int type) {
    body.writeBytes(Name.fromConstantString(name).toWire());
    body.writeBytes(ByteBuffer.allocate(4).putShort((short) type).putShort((short) 1).array());
    questions++;
    return this;
  }

  /** Answers in zone-file syntax, without the cache-flush bit. */
  public MdnsResponseBuilder shared(String... records) {
    for (String text : records) {
      add(ZoneText.record(text), false);
    }
    return this;
  }

  /** Answers in zone-file syntax, with the cache-flush bit. */
  public MdnsResponseBuilder unique(String... records) {
    for (String text : records) {
      add(ZoneText.record(text), true);
    }
    return this;
  }

  MdnsResponseBuilder add(Record record, boolean flush) {
    return answer(wire(record, flush));
  }

  /** With the cache-flush bit. Call it after every answer. */
  void additional(Record record) {
    body.writeBytes(wire(record, true));
    additionals++;
  }

  private static byte[] wire(Record record, boolean flush) {
    byte[] wire = record.toWire(Section.ANSWER);
    if (flush) {
      wire[record.getName().length() + 2] |= (byte) 0x80;
    }
    return wire;
  }

  /** An answer with the cache-flush bit and whatever data. */
  public MdnsResponseBuilder raw(String name, int type, String hexData) {
    return raw(
        HexFormat.of().formatHex(Name.fromConstantString(name).toWire())
            + "%04x 8001 00000078 %04x".formatted(type, bytes(hexData).length)
            + hexData);
  }

  /** Any bytes, counted as one answer. */
  public MdnsResponseBuilder raw(String hex) {
    return answer(bytes(hex));
  }

  /** Makes the header count more answers than there are. */
  public MdnsResponseBuilder claimMore(int missing) {
    answers += missing;
    return this;
  }

  /** The offset at which the next answer starts, for writing pointers. */
  public int size() {
    return 12 + body.size();
  }

  public byte[] toWire() {
    return ByteBuffer.allocate(size())
        .putInt(0x8400)
        .putShort((short) questions)
        .putShort((short) answers)
        .putInt(additionals)
        .put(body.toByteArray())
        .array();
  }

  private MdnsResponseBuilder answer(byte[] wire) {
    body.writeBytes(wire);
    answers++;
    return this;
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
