package org.lanspan.wire.dso;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.lanspan.wire.MessageReader;
import org.xbill.DNS.DNSInput;

/** One type, length and value of a DSO message (RFC 8490 §5.4.4). */
public final class Tlv {
  public static final int KEEPALIVE = 1;
  public static final int RETRY_DELAY = 2;
  public static final int PADDING = 3;

  /** The type and the length. */
  public static final int HEADER_BYTES = 4;

  private final int type;
  private final byte[] source;
  private final int offset;
  private final int length;

  Tlv(int type, byte[] source, int offset, int length) {
    this.type = type;
    this.source = source;
    this.offset = offset;
    this.length = length;
  }

  /** The data must not be changed afterwards. */
  public static Tlv of(int type, byte[] data) {
    return new Tlv(type, data, 0, data.length);
  }

  /** RFC 8490 §7.2. */
  public static Tlv retryDelay(long millis) {
    int unsigned = (int) Math.min(millis, Timeouts.INFINITE);
    return of(RETRY_DELAY, ByteBuffer.allocate(4).putInt(unsigned).array());
  }

  public int type() {
    return type;
  }

  public int length() {
    return length;
  }

  /** A copy of the value. */
  public byte[] data() {
    return Arrays.copyOfRange(source, offset, offset + length);
  }

  /** Reads the value in its message, so that compressed names resolve. It ends with the value. */
  public DNSInput input() {
    DNSInput input = new DNSInput(source);
    if (length == 0) {
      input.setActive(0);
    } else {
      input.jump(offset);
      input.setActive(length);
    }
    return input;
  }

  /** Reads the value as a list of resource records, as a PUSH has (RFC 8765 §6.3.1). */
  public MessageReader records() {
    return new MessageReader(source, input());
  }

  long u32(int at) {
    return Integer.toUnsignedLong(ByteBuffer.wrap(source).getInt(offset + at));
  }

  void writeTo(ByteBuffer out) {
    out.putShort((short) type).putShort((short) length).put(source, offset, length);
  }
}
