package org.lanspan.wire.dso;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.lanspan.wire.DnsHeader;
import org.xbill.DNS.Rcode;

/**
 * Parses and writes DSO messages (RFC 8490 §5.4). An instance is one that was received.
 *
 * @param tlvs those that are whole, even if the message is not well formed
 * @param length in bytes, from the start of the header
 */
public record DsoMessage(
    int id, boolean response, int rcode, List<Tlv> tlvs, boolean wellFormed, int length) {
  public static final int OPCODE = 6;
  public static final int HEADER_BYTES = 12;

  /** The response code for a primary TLV that is not implemented. */
  public static final int DSOTYPENI = 11;

  /** RFC 8467 §4.1. */
  private static final int PADDING_BLOCK = 468;

  /** Whether the bytes begin with a whole header that has the DSO opcode. */
  public static boolean isDso(byte[] message) {
    return message.length >= HEADER_BYTES && DnsHeader.opcode(message) == OPCODE;
  }

  /** Reads bytes for which {@link #isDso} holds. Never throws. */
  public static DsoMessage read(byte[] message) {
    ByteBuffer in = ByteBuffer.wrap(message);
    int id = in.getChar();
    int flags = in.getChar();
    boolean noRecords = in.getLong() == 0;
    List<Tlv> tlvs = new ArrayList<>(2);
    while (noRecords && in.remaining() >= Tlv.HEADER_BYTES) {
      int dataAt = in.position() + Tlv.HEADER_BYTES;
      int length = in.getChar(dataAt - 2);
      if (dataAt + length > message.length) {
        break;
      }
      tlvs.add(new Tlv(in.getChar(), message, dataAt, length));
      in.position(dataAt + length);
    }
    boolean response = (flags & DnsHeader.QR) != 0;
    boolean wellFormed = noRecords && !in.hasRemaining() && (response || !tlvs.isEmpty());
    return new DsoMessage(id, response, flags & 0xF, tlvs, wellFormed, message.length);
  }

  /** The bytes of a message that gets no response. They may be sent on any number of sessions. */
  public static byte[] unidirectional(Tlv... tlvs) {
    return write(0, false, Rcode.NOERROR, List.of(tlvs));
  }

  /** The first TLV, which every well-formed message but a response has. */
  public Tlv primary() {
    return tlvs.get(0);
  }

  /** The first TLV of the type. */
  public Optional<Tlv> find(int type) {
    return tlvs.stream().filter(tlv -> tlv.type() == type).findFirst();
  }

  /** Every TLV of the type, in order. */
  public List<Tlv> all(int type) {
    return tlvs.stream().filter(tlv -> tlv.type() == type).toList();
  }

  /** The value of its Retry Delay TLV, if it has a sound one. */
  public OptionalLong retryDelayMillis() {
    return find(Tlv.RETRY_DELAY).stream()
        .filter(tlv -> tlv.length() == 4)
        .mapToLong(tlv -> tlv.u32(0))
        .findFirst();
  }

  /** The response to this request, padded if the request was (RFC 8490 §7.3). */
  byte[] reply(int replyRcode, Tlv... replyTlvs) {
    List<Tlv> all = new ArrayList<>(List.of(replyTlvs));
    if (find(Tlv.PADDING).isPresent()) {
      int padding = Math.floorMod(-(lengthWith(all) + Tlv.HEADER_BYTES), PADDING_BLOCK);
      all.add(Tlv.of(Tlv.PADDING, new byte[padding]));
    }
    return write(id, true, replyRcode, all);
  }

  static byte[] write(int id, boolean response, int rcode, List<Tlv> tlvs) {
    ByteBuffer out = ByteBuffer.allocate(lengthWith(tlvs));
    out.putShort((short) id);
    out.putShort((short) ((response ? DnsHeader.QR : 0) | OPCODE << 11 | rcode));
    out.putLong(0);
    tlvs.forEach(tlv -> tlv.writeTo(out));
    return out.array();
  }

  private static int lengthWith(List<Tlv> tlvs) {
    return HEADER_BYTES + tlvs.stream().mapToInt(tlv -> Tlv.HEADER_BYTES + tlv.length()).sum();
  }
}
