package org.lanspan.sleep.internal.frame;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;

/**
 * Writes one sender's Ethernet frames: ARP (RFC 826), Neighbor Discovery (RFC 4861) and
 * Wake-on-LAN.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is allocated whole.
public record FrameWriter(Mac sender) {
  private static final InetAddress ALL_NODES = Addresses.parse("ff02::1");
  private static final int SOLICITED = 0x4000_0000;
  private static final int OVERRIDE = 0x2000_0000;
  private static final int MIN_FRAME_BYTES = 60;
  private static final int MAGIC_REPEATS = 16;

  /** The group in which an IPv6 address is asked for (RFC 4291 §2.7.1). */
  public static InetAddress solicitedNode(InetAddress address) {
    byte[] group = Addresses.parse("ff02::1:ff00:0").getAddress();
    System.arraycopy(address.getAddress(), 13, group, 13, 3);
    return Addresses.of(group);
  }

  /** Asks one MAC, or with {@link Mac#BROADCAST} everybody, who has the target. */
  public byte[] question(Mac to, InetAddress from, InetAddress target) {
    if (target instanceof Inet4Address) {
      return arp(to, FrameLayout.ARP_REQUEST, sender, from, Mac.ZERO, target);
    }
    InetAddress destination = to.isGroup() ? solicitedNode(target) : target;
    return discovery(to, from, destination, FrameLayout.SOLICITATION, 0, target, sender);
  }

  /** Without the Override flag, so that the owner's own answer wins (RFC 4861 §7.2.8). */
  public byte[] answer(Frame.NeighborQuery question, InetAddress from) {
    Mac to = question.sender();
    InetAddress target = question.target();
    if (target instanceof Inet4Address) {
      return arp(to, FrameLayout.ARP_REPLY, sender, target, to, question.from());
    }
    return question.from().isAnyLocalAddress()
        ? discovery(Mac.BROADCAST, from, ALL_NODES, FrameLayout.ADVERTISEMENT, 0, target, sender)
        : discovery(
            to, from, question.from(), FrameLayout.ADVERTISEMENT, SOLICITED, target, sender);
  }

  /** Points everybody's entry for the address at that MAC (RFC 5227 §2.3, RFC 4861 §7.2.6). */
  public byte[] announcement(InetAddress from, InetAddress address, Mac at) {
    return address instanceof Inet4Address
        ? arp(Mac.BROADCAST, FrameLayout.ARP_REQUEST, at, address, Mac.ZERO, address)
        : discovery(
            Mac.BROADCAST, from, ALL_NODES, FrameLayout.ADVERTISEMENT, OVERRIDE, address, at);
  }

  /** draft-cheshire-edns0-owner-option §3. */
  public byte[] magicPacket(Mac to, Owner owner) {
    byte[] password = Owner.HEX.parseHex(owner.password());
    byte[] wakeup = Mac.parse(owner.wakeupMac()).bytes();
    ByteBuffer frame =
        frame(to, FrameLayout.WAKE_ON_LAN, (1 + MAGIC_REPEATS) * Mac.BYTES + password.length);
    frame.put(Mac.BROADCAST.bytes());
    for (int i = 0; i < MAGIC_REPEATS; i++) {
      frame.put(wakeup);
    }
    return frame.put(password).array();
  }

  private byte[] arp(
      Mac to, int operation, Mac at, InetAddress speaker, Mac targetMac, InetAddress addressee) {
    return frame(to, FrameLayout.ARP, MIN_FRAME_BYTES - FrameLayout.PAYLOAD_AT)
        .putLong(FrameLayout.ARP_PREAMBLE << 16 | operation)
        .put(at.bytes())
        .put(speaker.getAddress())
        .put(targetMac.bytes())
        .put(addressee.getAddress())
        .array();
  }

  private byte[] discovery(
      Mac to,
      InetAddress from,
      InetAddress destination,
      int type,
      int flags,
      InetAddress target,
      Mac option) {
    int length = FrameLayout.ND_BYTES + 8;
    // RFC 2464 §7.
    Mac receiver =
        to.isGroup()
            ? new Mac(0x3333L << 32 | (Mac.at(destination.getAddress(), 10).bits() & 0xFFFF_FFFFL))
            : to;
    ByteBuffer frame = frame(receiver, FrameLayout.IPV6, 40 + length);
    frame.putInt(6 << 28).putShort((short) length);
    frame.put((byte) FrameLayout.ICMPV6).put((byte) FrameLayout.ND_HOPS);
    frame.put(from.getAddress()).put(destination.getAddress());
    frame.putInt(type << 24).putInt(flags).put(target.getAddress());
    boolean solicits = type == FrameLayout.SOLICITATION;
    frame.put((byte) (solicits ? FrameLayout.SOURCE_MAC_OPTION : FrameLayout.TARGET_MAC_OPTION));
    frame.put((byte) 1).put(option.bytes());
    int checksum = FrameLayout.checksum(frame.array(), frame.limit());
    return frame.putShort(FrameLayout.V6_PAYLOAD_AT + 2, (short) checksum).array();
  }

  private ByteBuffer frame(Mac to, int type, int payloadBytes) {
    return ByteBuffer.allocate(FrameLayout.PAYLOAD_AT + payloadBytes)
        .put(to.bytes())
        .put(sender.bytes())
        .putShort((short) type);
  }
}
