package org.lanspan.sleep.internal;

import java.nio.ByteBuffer;
import org.lanspan.api.net.Addresses;
import org.lanspan.sleep.internal.frame.Mac;

/** IP packets in Ethernet frames, with only the fields that a sleep proxy reads. */
final class IpFrames {
  static final int SYN = 0x02;
  static final int ACK = 0x10;

  private IpFrames() {}

  static byte[] tcp(Mac sender, String destination, int flags) {
    byte[] frame = ip(sender, destination, 6);
    frame[frame.length - 7] = (byte) flags;
    return frame;
  }

  static byte[] udp(Mac sender, String destination) {
    return ip(sender, destination, 17);
  }

  static byte[] ping(Mac sender, String destination) {
    return ip(sender, destination, destination.contains(":") ? 58 : 1);
  }

  private static byte[] ip(Mac sender, String destination, int protocol) {
    byte[] to = Addresses.parse(destination).getAddress();
    boolean v4 = to.length == 4;
    ByteBuffer frame = ByteBuffer.allocate(14 + (v4 ? 20 : 40) + 20);
    frame
        .put(VirtualEthernet.GATEWAY.bytes())
        .put(sender.bytes())
        .putShort((short) (v4 ? 0x0800 : 0x86DD));
    return frame
        .put((byte) (v4 ? 0x45 : 0x60))
        .put(v4 ? 23 : 20, (byte) protocol)
        .put(v4 ? 30 : 38, to)
        .array();
  }
}
