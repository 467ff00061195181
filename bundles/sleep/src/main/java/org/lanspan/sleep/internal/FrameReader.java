package org.lanspan.sleep.internal;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.lanspan.api.net.Addresses;

/** Reads the start of an Ethernet frame. What is short or malformed is {@link Heard.Other}. */
final class FrameReader {
  private static final int ARP_END = Layout.PAYLOAD_AT + 28;

  private final byte[] frame;
  private final Mac sender;

  private FrameReader(byte[] frame) {
    this.frame = frame;
    this.sender = Mac.at(frame, Layout.SENDER_AT);
  }

  static Heard read(byte[] frame) {
    if (frame.length < ARP_END) {
      return new Heard.Other(
          frame.length < Layout.TYPE_AT ? Mac.ZERO : Mac.at(frame, Layout.SENDER_AT));
    }
    FrameReader reader = new FrameReader(frame);
    return switch (reader.u16(Layout.TYPE_AT)) {
      case Layout.ARP -> reader.arp();
      case Layout.IPV4 -> reader.ipv4();
      case Layout.IPV6 -> reader.ipv6();
      default -> reader.other();
    };
  }

  private Heard arp() {
    long head = ByteBuffer.wrap(frame).getLong(Layout.PAYLOAD_AT);
    int operation = (int) head & 0xFFFF;
    if (head >>> 16 != Layout.ARP_PREAMBLE
        || (operation != Layout.ARP_REQUEST && operation != Layout.ARP_REPLY)) {
      return other();
    }
    InetAddress from = address(Layout.PAYLOAD_AT + 14, 4);
    InetAddress target = address(Layout.PAYLOAD_AT + 24, 4);
    // A request for one's own address is an announcement (RFC 5227 §3).
    return operation == Layout.ARP_REPLY || from.equals(target)
        ? new Heard.Answer(sender, from, Mac.at(frame, Layout.PAYLOAD_AT + 8))
        : question(from, target);
  }

  private Heard ipv4() {
    int protocol = u8(Layout.V4_PROTOCOL_AT);
    boolean first = (u16(Layout.V4_FRAGMENT_AT) & Layout.V4_OFFSET_BITS) == 0;
    int payload = Layout.PAYLOAD_AT + 4 * (u8(Layout.PAYLOAD_AT) & 0xF);
    return protocol == Layout.UDP || (protocol == Layout.TCP && first && isSyn(payload))
        ? new Heard.Call(sender, address(Layout.V4_DESTINATION_AT, 4))
        : other();
  }

  private Heard ipv6() {
    if (frame.length <= Layout.V6_PAYLOAD_AT) {
      return other();
    }
    int next = u8(Layout.V6_NEXT_AT);
    if (next == Layout.ICMPV6) {
      return neighborDiscovery();
    }
    boolean udp =
        next == Layout.UDP || (next == Layout.FRAGMENT && u8(Layout.V6_PAYLOAD_AT) == Layout.UDP);
    InetAddress destination = address(Layout.V6_DESTINATION_AT, 16);
    return (udp || (next == Layout.TCP && isSyn(Layout.V6_PAYLOAD_AT)))
            && destination instanceof Inet6Address
        ? new Heard.Call(sender, destination)
        : other();
  }

  /** With the checks of RFC 4861 §7.1. */
  private Heard neighborDiscovery() {
    int start = Layout.V6_PAYLOAD_AT;
    int end = start + u16(Layout.V6_LENGTH_AT);
    if (end < start + Layout.ND_BYTES
        || end > frame.length
        || u8(Layout.V6_HOPS_AT) != Layout.ND_HOPS
        || u8(start + 1) != 0
        || Layout.checksum(frame, end) != 0) {
      return other();
    }
    Mac at = sender;
    for (int option = start + Layout.ND_BYTES; option < end; option += 8 * u8(option + 1)) {
      if (option + 8 > end || u8(option + 1) == 0) {
        return other();
      }
      if (u8(option) == Layout.TARGET_MAC_OPTION) {
        at = Mac.at(frame, option + 2);
      }
    }
    InetAddress from = address(Layout.V6_SOURCE_AT, 16);
    InetAddress target = address(start + 8, 16);
    // Java reads an IPv4-mapped address as the IPv4 one, for which this packet cannot speak.
    if (!(from instanceof Inet6Address && target instanceof Inet6Address)) {
      return other();
    }
    return switch (u8(start)) {
      case Layout.SOLICITATION -> question(from, target);
      case Layout.ADVERTISEMENT -> new Heard.Answer(sender, target, at);
      default -> other();
    };
  }

  private Heard question(InetAddress from, InetAddress target) {
    return sender.isGroup()
        ? other()
        : new Heard.Question(sender, from, target, Mac.at(frame, 0).isGroup());
  }

  private Heard other() {
    return new Heard.Other(sender);
  }

  private boolean isSyn(int header) {
    int flags = header + Layout.TCP_FLAGS_OFFSET;
    return flags < frame.length && (u8(flags) & Layout.SYN_RST_ACK) == Layout.SYN;
  }

  private InetAddress address(int at, int length) {
    return Addresses.of(Arrays.copyOfRange(frame, at, at + length));
  }

  private int u8(int at) {
    return frame[at] & 0xFF;
  }

  private int u16(int at) {
    return u8(at) << 8 | u8(at + 1);
  }
}
