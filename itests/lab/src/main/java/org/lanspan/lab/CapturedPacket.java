package org.lanspan.lab;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.net.Family;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * A captured UDP packet, or an IP fragment, whose ports are then 0.
 *
 * @param length of the whole IP packet
 */
public record CapturedPacket(
    Instant time,
    InetAddress source,
    InetAddress destination,
    int hopLimit,
    int length,
    boolean fragment,
    int sourcePort,
    int destinationPort,
    ByteBuffer payload) {
  private static final int UDP = 17;
  private static final int IPV6_FRAGMENT = 44;

  static Optional<CapturedPacket> in(Capture.Frame frame) {
    boolean v4 = frame.etherType() == 0x0800;
    if (!v4 && frame.etherType() != 0x86dd) {
      return Optional.empty();
    }
    ByteBuffer ip = frame.bytes().slice(14, frame.bytes().limit() - 14);
    int protocol = Byte.toUnsignedInt(ip.get(v4 ? 9 : 6));
    boolean fragment = v4 ? (ip.getShort(6) & 0x3fff) != 0 : protocol == IPV6_FRAGMENT;
    if (protocol != UDP && !fragment) {
      return Optional.empty();
    }
    int udp = v4 ? (ip.get(0) & 0xf) * 4 : 40;
    return Optional.of(
        new CapturedPacket(
            frame.time(),
            v4 ? address(ip, 12, 4) : address(ip, 8, 16),
            v4 ? address(ip, 16, 4) : address(ip, 24, 16),
            Byte.toUnsignedInt(ip.get(v4 ? 8 : 7)),
            frame.length() - 14,
            fragment,
            fragment ? 0 : Short.toUnsignedInt(ip.getShort(udp)),
            fragment ? 0 : Short.toUnsignedInt(ip.getShort(udp + 2)),
            fragment ? ByteBuffer.allocate(0) : ip.slice(udp + 8, ip.limit() - udp - 8)));
  }

  private static InetAddress address(ByteBuffer ip, int at, int length) {
    byte[] bytes = new byte[length];
    ip.get(at, bytes);
    return Unchecked.get(() -> InetAddress.getByAddress(bytes));
  }

  /** The most of these packets that any window of that length holds. */
  public static long mostWithin(Duration window, List<CapturedPacket> packets) {
    return packets.stream()
        .mapToLong(
            first ->
                packets.stream()
                    .map(other -> Duration.between(first.time(), other.time()))
                    .filter(gap -> !gap.isNegative() && gap.compareTo(window) < 0)
                    .count())
        .max()
        .orElse(0);
  }

  public Family family() {
    return Family.of(source);
  }

  public boolean isMdns() {
    return destinationPort == 5353;
  }

  /** The payload as DNS. It fails on a malformed one. */
  public Message message() {
    byte[] bytes = new byte[payload.limit()];
    payload.get(0, bytes);
    return Unchecked.get(() -> new Message(bytes));
  }

  public boolean isQuery() {
    return !message().getHeader().getFlag(Flags.QR);
  }

  public List<Record> questions() {
    return message().getSection(Section.QUESTION);
  }

  /** Whether it is a query with a question about that name. */
  public boolean asks(String name) {
    Name wanted = Name.fromConstantString(name);
    return isQuery() && questions().stream().anyMatch(it -> it.getName().equals(wanted));
  }

  @Override
  public String toString() {
    return "%s %s > %s, %d bytes"
        .formatted(time, source.getHostAddress(), destination.getHostAddress(), length);
  }
}
