package org.lanspan.sleep.internal.frame;

/** The field offsets and protocol numbers of Ethernet, ARP, IP and Neighbor Discovery. */
public final class FrameLayout {
  public static final int SENDER_AT = 6;
  public static final int TYPE_AT = 12;
  public static final int PAYLOAD_AT = 14;

  public static final int ARP = 0x0806;
  public static final int IPV4 = 0x0800;
  public static final int IPV6 = 0x86DD;
  static final int WAKE_ON_LAN = 0x0842;

  /** Hardware and protocol types and lengths for IPv4 over Ethernet (RFC 826). */
  static final long ARP_PREAMBLE = 0x0001_0800_06_04L;

  static final int ARP_REQUEST = 1;
  static final int ARP_REPLY = 2;

  public static final int V4_FRAGMENT_AT = PAYLOAD_AT + 6;
  public static final int V4_OFFSET_BITS = 0x1FFF;
  public static final int V4_PROTOCOL_AT = PAYLOAD_AT + 9;
  public static final int V4_DESTINATION_AT = PAYLOAD_AT + 16;

  public static final int V6_LENGTH_AT = PAYLOAD_AT + 4;
  public static final int V6_NEXT_AT = PAYLOAD_AT + 6;
  static final int V6_HOPS_AT = PAYLOAD_AT + 7;
  static final int V6_SOURCE_AT = PAYLOAD_AT + 8;
  public static final int V6_DESTINATION_AT = PAYLOAD_AT + 24;
  public static final int V6_PAYLOAD_AT = PAYLOAD_AT + 40;

  public static final int TCP = 6;
  public static final int UDP = 17;
  public static final int FRAGMENT = 44;
  public static final int ICMPV6 = 58;

  public static final int TCP_FLAGS_OFFSET = 13;
  public static final int SYN = 0x02;
  public static final int SYN_RST_ACK = 0x16;

  public static final int SOLICITATION = 135;
  public static final int ADVERTISEMENT = 136;
  static final int ND_HOPS = 255;
  static final int ND_BYTES = 24;
  static final int SOURCE_MAC_OPTION = 1;
  static final int TARGET_MAC_OPTION = 2;

  private FrameLayout() {}

  /**
   * The ICMPv6 checksum (RFC 4443 §2.3) up to {@code end}; zero if the message holds the right one.
   */
  public static int checksum(byte[] frame, int end) {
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
