package org.lanspan.sleep.internal.linux;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.lanspan.sleep.internal.frame.FrameLayout;
import org.lanspan.sleep.internal.frame.FrameWriter;
import org.lanspan.sleep.internal.frame.Mac;
import org.lanspan.sleep.internal.frame.PacketSocket;

/**
 * A Linux AF_PACKET socket, with a raw socket of each family for the neighbour cache and multicast
 * groups. All that they ask of the kernel ends when they close. The numbers here are the same on
 * x86_64, aarch64 and armhf.
 */
@SuppressWarnings("ByteBufferBackingArray") // Libc.struct allocates every buffer whole.
final class LinuxPacketSocket implements PacketSocket, AutoCloseable {
  private static final int AF_INET = 2;
  private static final int AF_INET6 = 10;
  private static final int AF_PACKET = 17;
  private static final int CLOEXEC_NONBLOCK = 0x8_0800;
  private static final int SOCK_RAW = 3 | CLOEXEC_NONBLOCK;
  private static final int ETH_P_ALL = 3;
  private static final int ARPHRD_ETHER = 1;
  private static final int NO_NEXT_HEADER = 59;
  private static final int SOL_SOCKET = 1;
  private static final int SO_ATTACH_FILTER = 26;
  private static final int SOL_IPV6 = 41;
  private static final int IPV6_JOIN_GROUP = 20;
  private static final int IPV6_LEAVE_GROUP = 21;
  private static final int SOL_PACKET = 263;
  private static final int PACKET_STATISTICS = 6;
  private static final int MSG_CONFIRM_PROBE = 0x800 | 0x10;
  private static final short POLLIN = 1;
  private static final int EINTR = 4;
  private static final int EAGAIN = 11;
  private static final int ENOMEM = 12;
  private static final int ENETDOWN = 100;
  private static final int SOCKADDR_LL_BYTES = 20;

  private final Libc libc;
  private final int index;
  private final Consumer<String> failed;
  private final List<Integer> descriptors = new ArrayList<>();
  private final Set<InetAddress> groups = new HashSet<>();
  private int packets = -1;
  private int interrupts = -1;
  private int ipv4 = -1;
  private int ipv6 = -1;

  LinuxPacketSocket(Libc libc, int index, Consumer<String> failed) {
    this.libc = libc;
    this.index = index;
    this.failed = failed;
  }

  /** Close it even if this fails. */
  void open() throws IOException {
    // With no protocol it hears nothing until it is bound, by when it has its filter.
    packets = closeLater(libc.require("socket", AF_PACKET, SOCK_RAW, 0));
    libc.checked("the packet filter", attach(BpfCompiler.compile(Filter.NONE)));
    byte[] address = linkLayerAddress((byte) 0, (byte) ETH_P_ALL);
    libc.require("bind", packets, address, address.length);
    if (ownAddress().getShort(8) != ARPHRD_ETHER) {
      throw new IOException("the interface is not Ethernet or Wi-Fi");
    }
    interrupts = closeLater(libc.require("eventfd", 0, CLOEXEC_NONBLOCK));
    ipv4 = closeLater(libc.require("socket", AF_INET, SOCK_RAW, NO_NEXT_HEADER));
    // A kernel may lack IPv6, and then the link has no such addresses.
    ipv6 = closeLater(libc.call("socket", AF_INET6, SOCK_RAW, NO_NEXT_HEADER));
  }

  /** Waits for a frame. Gives an empty one when there is none after all, as when interrupted. */
  byte[] receive() throws IOException {
    ByteBuffer waits =
        Libc.struct(16)
            .putInt(0, packets)
            .putShort(4, POLLIN)
            .putInt(8, interrupts)
            .putShort(12, POLLIN);
    tolerate("poll", libc.call("poll", waits.array(), Libc.size(2), -1));
    byte[] frame = new byte[BpfCompiler.KEPT_BYTES];
    return Arrays.copyOf(
        frame, tolerate("recv", libc.call("recv", packets, frame, Libc.size(frame.length), 0)));
  }

  /** From any thread: {@link #receive} waits no more. */
  void interrupt() {
    libc.call("write", interrupts, Libc.struct(8).putLong(1).array(), Libc.size(8));
  }

  /** Asked each time, since a bridge's changes with its ports. */
  @Override
  public Mac mac() {
    return Mac.at(ownAddress().array(), 12);
  }

  @Override
  public void send(byte[] frame) {
    // The address gives the kernel the protocol, which the socket's own leaves open.
    byte[] to = linkLayerAddress(frame[FrameLayout.TYPE_AT], frame[FrameLayout.TYPE_AT + 1]);
    libc.call("sendto", packets, frame, Libc.size(frame.length), 0, to, to.length);
  }

  @Override
  public void setFilter(Filter filter) {
    try {
      byte[] program = BpfCompiler.compile(filter);
      int result = attach(program);
      if (result == -ENOMEM) {
        // The old program counts against optmem_max until the new one is in place.
        attach(BpfCompiler.compile(Filter.NONE));
        result = attach(program);
      }
      libc.checked("the packet filter (see net.core.optmem_max)", result);
      join(
          filter.claimed().stream()
              .filter(Inet6Address.class::isInstance)
              .map(FrameWriter::solicitedNode)
              .collect(Collectors.toSet()));
    } catch (IOException e) {
      failed.accept(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void resolve(InetAddress neighbor) {
    sendEmptyPacket(neighbor, 0);
  }

  @Override
  public void confirm(InetAddress neighbor) {
    sendEmptyPacket(neighbor, MSG_CONFIRM_PROBE);
  }

  @Override
  public long takeDropped() {
    ByteBuffer statistics = Libc.struct(8);
    libc.call(
        "getsockopt", packets, SOL_PACKET, PACKET_STATISTICS, statistics.array(), new int[] {8});
    return Integer.toUnsignedLong(statistics.getInt(4));
  }

  /** Not for the loop: closing a packet socket waits for the kernel's other processors. */
  @Override
  public void close() {
    descriptors.forEach(descriptor -> libc.call("close", descriptor));
  }

  private void join(Set<InetAddress> wanted) throws IOException {
    for (InetAddress group : List.copyOf(groups)) {
      if (!wanted.contains(group)) {
        groups.remove(group);
        membership(IPV6_LEAVE_GROUP, group);
      }
    }
    for (InetAddress group : wanted) {
      if (groups.add(group)) {
        libc.checked("joining a solicited-node group", membership(IPV6_JOIN_GROUP, group));
      }
    }
  }

  private int membership(int option, InetAddress group) {
    byte[] request = Libc.struct(20).put(group.getAddress()).putInt(index).array();
    return libc.call("setsockopt", ipv6, SOL_IPV6, option, request, request.length);
  }

  private void sendEmptyPacket(InetAddress to, int flags) {
    boolean v4 = to instanceof Inet4Address;
    ByteBuffer address =
        v4
            ? Libc.struct(16).putShort((short) AF_INET).put(4, to.getAddress())
            : Libc.struct(28).putShort((short) AF_INET6).put(8, to.getAddress()).putInt(24, index);
    int socket = v4 ? ipv4 : ipv6;
    libc.call("sendto", socket, new byte[1], Libc.size(0), flags, address.array(), address.limit());
  }

  private int attach(byte[] program) {
    int instructions = program.length / BpfCompiler.INSTRUCTION_BYTES;
    return libc.setArrayOption(packets, SOL_SOCKET, SO_ATTACH_FILTER, instructions, program);
  }

  /** A {@code struct sockaddr_ll} for this interface. The protocol is in network byte order. */
  private byte[] linkLayerAddress(byte... protocol) {
    ByteBuffer address = Libc.struct(SOCKADDR_LL_BYTES);
    return address.putShort((short) AF_PACKET).put(protocol).putInt(index).array();
  }

  private ByteBuffer ownAddress() {
    ByteBuffer address = Libc.struct(SOCKADDR_LL_BYTES);
    libc.call("getsockname", packets, address.array(), new int[] {SOCKADDR_LL_BYTES});
    return address;
  }

  /** An interface that goes down says so once, and the socket works again when it is back. */
  private int tolerate(String what, int result) throws IOException {
    return result == -EINTR || result == -EAGAIN || result == -ENETDOWN
        ? 0
        : libc.checked(what, result);
  }

  private int closeLater(int descriptor) {
    if (descriptor >= 0) {
      descriptors.add(descriptor);
    }
    return descriptor;
  }
}
