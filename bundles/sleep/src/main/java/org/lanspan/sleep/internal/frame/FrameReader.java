package org.lanspan.sleep.internal.frame;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.lanspan.api.net.Addresses;

/**
 * Parses the start of an Ethernet frame into a {@link Frame}. What is short or malformed is {@link
 * Frame.Other}.
 */
public final class FrameReader {
  private static final int ARP_END = FrameLayout.PAYLOAD_AT + 28;

  private final byte[] frame;
  private final Mac sender;

  private FrameReader(byte[] frame) {
    this.frame = frame;
    this.sender = Mac.at(frame, FrameLayout.SENDER_AT);
  }

  public static Frame read(byte[] frame) {
    if (frame.length < ARP_END) {
      return new Frame.Other(
          frame.length < FrameLayout.TYPE_AT ? Mac.ZERO : Mac.at(frame, FrameLayout.SENDER_AT));
    }
    FrameReader reader = new FrameReader(frame);
    return switch (reader.u16(FrameLayout.TYPE_AT)) {
      case FrameLayout.ARP -> reader.arp();
      case FrameLayout.IPV4 -> reader.ipv4();
      case FrameLayout.IPV6 -> reader.ipv6();
      default -> reader.other();
    };
  }

  private Frame arp() {
    long head = ByteBuffer.wrap(frame).getLong(FrameLayout.PAYLOAD_AT);
    int operation = (int) head & 0xFFFF;
    if (head >>> 16 != FrameLayout.ARP_PREAMBLE
        || (operation != FrameLayout.ARP_REQUEST && operation != FrameLayout.ARP_REPLY)) {
      return other();
    }
    InetAddress from = address(FrameLayout.PAYLOAD_AT + 14, 4);
    InetAddress target = address(FrameLayout.PAYLOAD_AT + 24, 4);
    // A request for one's own address is an announcement (RFC 5227 §3).
    return operation == FrameLayout.ARP_REPLY || from.equals(target)
        ? new Frame.NeighborAnswer(sender, from, Mac.at(frame, FrameLayout.PAYLOAD_AT + 8))
        : question(from, target);
  }

  private Frame ipv4() {
    int protocol = u8(FrameLayout.V4_PROTOCOL_AT);
    boolean first = (u16(FrameLayout.V4_FRAGMENT_AT) & FrameLayout.V4_OFFSET_BITS) == 0;
    int payload = FrameLayout.PAYLOAD_AT + 4 * (u8(FrameLayout.PAYLOAD_AT) & 0xF);
    return protocol == FrameLayout.UDP || (protocol == FrameLayout.TCP && first && isSyn(payload))
        ? new Frame.SynOrUdp(sender, address(FrameLayout.V4_DESTINATION_AT, 4))
        : other();
  }

  private Frame ipv6() {
    if (frame.length <= FrameLayout.V6_PAYLOAD_AT) {
      return other();
    }
    int next = u8(FrameLayout.V6_NEXT_AT);
    if (next == FrameLayout.ICMPV6) {
      return neighborDiscovery();
    }
    boolean udp =
        next == FrameLayout.UDP
            || (next == FrameLayout.FRAGMENT && u8(FrameLayout.V6_PAYLOAD_AT) == FrameLayout.UDP);
    InetAddress destination = address(FrameLayout.V6_DESTINATION_AT, 16);
    return (udp || (next == FrameLayout.TCP && isSyn(FrameLayout.V6_PAYLOAD_AT)))
            && destination instanceof Inet6Address
        ? new Frame.SynOrUdp(sender, destination)
        : other();
  }

  /** With the checks of RFC 4861 §7.1. */
  private Frame neighborDiscovery() {
    int start = FrameLayout.V6_PAYLOAD_AT;
    int end = start + u16(FrameLayout.V6_LENGTH_AT);
    if (end < start + FrameLayout.ND_BYTES
        || end > frame.length
        || u8(FrameLayout.V6_HOPS_AT) != FrameLayout.ND_HOPS
        || u8(start + 1) != 0
        || FrameLayout.checksum(frame, end) != 0) {
      return other();
    }
    Mac at = sender;
    for (int option = start + FrameLayout.ND_BYTES; option < end; option += 8 * u8(option + 1)) {
      if (option + 8 > end || u8(option + 1) == 0) {
        return other();
      }
      if (u8(option) == FrameLayout.TARGET_MAC_OPTION) {
        at = Mac.at(frame, option + 2);
      }
    }
    InetAddress from = address(FrameLayout.V6_SOURCE_AT, 16);
    InetAddress target = address(start + 8, 16);
    // Java reads an IPv4-mapped address as the IPv4 one, for which this packet cannot speak.
    if (!(from instanceof Inet6Address && target instanceof Inet6Address)) {
      return other();
    }
    return switch (u8(start)) {
      case FrameLayout.SOLICITATION -> question(from, target);
      case FrameLayout.ADVERTISEMENT -> new Frame.NeighborAnswer(sender, target, at);
      default -> other();
    };
  }

  private Frame question(InetAddress from, InetAddress target) {
    return sender.isGroup()
        ? other()
        : new Frame.NeighborQuery(sender, from, target, Mac.at(frame, 0).isGroup());
  }

  private Frame other() {
    return new Frame.Other(sender);
  }

  private boolean isSyn(int header) {
    int flags = header + FrameLayout.TCP_FLAGS_OFFSET;
    return flags < frame.length && (u8(flags) & FrameLayout.SYN_RST_ACK) == FrameLayout.SYN;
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
