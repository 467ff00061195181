package org.lanspan.sleep.internal;

/** Where things are in an Ethernet frame, and the numbers that name them. */
final class Layout {
  static final int SENDER_AT = 6;
  static final int TYPE_AT = 12;
  static final int PAYLOAD_AT = 14;

  static final int ARP = 0x0806;
  static final int IPV4 = 0x0800;
  static final int IPV6 = 0x86DD;
  static final int WAKE_ON_LAN = 0x0842;

  /** Hardware and protocol types and lengths for IPv4 over Ethernet (RFC 826). */
  static final long ARP_PREAMBLE = 0x0001_0800_06_04L;

  static final int ARP_REQUEST = 1;
  static final int ARP_REPLY = 2;

  static final int V4_FRAGMENT_AT = PAYLOAD_AT + 6;
  static final int V4_OFFSET_BITS = 0x1FFF;
  static final int V4_PROTOCOL_AT = PAYLOAD_AT + 9;
  static final int V4_DESTINATION_AT = PAYLOAD_AT + 16;

  static final int V6_LENGTH_AT = PAYLOAD_AT + 4;
  static final int V6_NEXT_AT = PAYLOAD_AT + 6;
  static final int V6_HOPS_AT = PAYLOAD_AT + 7;
  static final int V6_SOURCE_AT = PAYLOAD_AT + 8;
  static final int V6_DESTINATION_AT = PAYLOAD_AT + 24;
  static final int V6_PAYLOAD_AT = PAYLOAD_AT + 40;

  static final int TCP = 6;
  static final int UDP = 17;
  static final int FRAGMENT = 44;
  static final int ICMPV6 = 58;

  static final int TCP_FLAGS_OFFSET = 13;
  static final int SYN = 0x02;
  static final int SYN_RST_ACK = 0x16;

  static final int SOLICITATION = 135;
  static final int ADVERTISEMENT = 136;
  static final int ND_HOPS = 255;
  static final int ND_BYTES = 24;
  static final int SOURCE_MAC_OPTION = 1;
  static final int TARGET_MAC_OPTION = 2;

  private Layout() {}

  /** Of an ICMPv6 message that ends there (RFC 4443 §2.3): zero if it holds the right one. */
  static int checksum(byte[] frame, int end) {
    int sum = ICMPV6 + end - V6_PAYLOAD_AT;
    for (int at = V6_SOURCE_AT; at < end; at++) {
      sum += (frame[at] & 0xFF) << (at % 2 == 0 ? 8 : 0);
    }
    while (sum > 0xFFFF) {
      sum = (sum & 0xFFFF) + (sum >> 16);
    }
    return ~sum & 0xFFFF;
  }
}
