package org.lanspan.sleep.internal.linux;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.lanspan.sleep.internal.frame.FrameLayout;
import org.lanspan.sleep.internal.frame.Mac;
import org.lanspan.sleep.internal.frame.PacketSocket;

/**
 * Compiles a {@link PacketSocket.Filter} to classic BPF, so that the kernel drops other frames.
 * Addresses are compared by a 32-bit digest, which keeps the program inside a small router's
 * optmem_max.
 */
public final class BpfCompiler {
  static final int INSTRUCTION_BYTES = 8;
  static final int KEPT_BYTES = 256;

  private static final int LOAD_WORD = 0x20;
  private static final int LOAD_HALF = 0x28;
  private static final int LOAD_BYTE = 0x30;
  private static final int LOAD_BYTE_AFTER_X = 0x50;
  private static final int X_IS_IP_HEADER_LENGTH = 0xB1;
  private static final int X_IS_A = 0x07;
  private static final int ADD_X = 0x0C;
  private static final int MULTIPLY = 0x24;
  private static final int AND = 0x54;
  private static final int IF_EQUAL = 0x15;
  private static final int IF_ANY_BIT = 0x45;
  private static final int RETURN = 0x06;

  /** Linux's SKF_AD_VLAN_TAG_PRESENT. */
  private static final int VLAN_TAGGED_AT = -0x1000 + 48;

  private static final int DIGEST_FACTOR = 0x0100_0193;

  private enum Label {
    NEXT,
    IP,
    IPV4,
    IPV4_DESTINATION,
    IPV6,
    IPV6_FRAGMENT,
    IPV6_TCP,
    IPV6_DESTINATION,
    DESTINATIONS,
    DROP,
    KEEP
  }

  private record Instruction(int code, int operand, Label yes, Label no) {}

  private final List<Instruction> program = new ArrayList<>();
  private final Map<Label, Integer> places = new EnumMap<>(Label.class);

  private BpfCompiler() {}

  /** An array of {@code struct sock_filter}. */
  public static byte[] compile(PacketSocket.Filter filter) {
    BpfCompiler out = new BpfCompiler();
    out.ethernet(filter);
    out.ipv4();
    out.ipv6();
    out.mark(Label.DESTINATIONS);
    filter.destinations().forEach(address -> out.ifEqual(digest(address), Label.KEEP, Label.NEXT));
    out.mark(Label.DROP).add(RETURN, 0);
    out.mark(Label.KEEP).add(RETURN, KEPT_BYTES);
    return out.assemble();
  }

  private void ethernet(PacketSocket.Filter filter) {
    // A tagged frame belongs to the VLAN's own interface.
    add(LOAD_WORD, VLAN_TAGGED_AT).ifEqual(0, Label.NEXT, Label.DROP);
    add(LOAD_HALF, FrameLayout.TYPE_AT).ifEqual(FrameLayout.ARP, Label.KEEP, Label.NEXT);
    ifEqual(FrameLayout.IPV4, Label.IP, Label.NEXT).ifEqual(FrameLayout.IPV6, Label.IP, Label.DROP);
    mark(Label.IP).add(LOAD_HALF, FrameLayout.SENDER_AT).digestWordAt(FrameLayout.SENDER_AT + 2);
    for (Mac mac : filter.senders()) {
      ifEqual((int) (mac.bits() >> 32) * DIGEST_FACTOR + (int) mac.bits(), Label.KEEP, Label.NEXT);
    }
    add(LOAD_HALF, FrameLayout.TYPE_AT).ifEqual(FrameLayout.IPV4, Label.IPV4, Label.IPV6);
  }

  private void ipv4() {
    mark(Label.IPV4).add(LOAD_BYTE, FrameLayout.V4_PROTOCOL_AT);
    ifEqual(FrameLayout.UDP, Label.IPV4_DESTINATION, Label.NEXT)
        .ifEqual(FrameLayout.TCP, Label.NEXT, Label.DROP);
    add(LOAD_HALF, FrameLayout.V4_FRAGMENT_AT)
        .jump(IF_ANY_BIT, FrameLayout.V4_OFFSET_BITS, Label.DROP, Label.NEXT);
    add(X_IS_IP_HEADER_LENGTH, FrameLayout.PAYLOAD_AT);
    add(LOAD_BYTE_AFTER_X, FrameLayout.PAYLOAD_AT + FrameLayout.TCP_FLAGS_OFFSET).dropUnlessSyn();
    mark(Label.IPV4_DESTINATION)
        .add(LOAD_WORD, FrameLayout.V4_DESTINATION_AT)
        .ifEqual(0, Label.DROP, Label.DESTINATIONS);
  }

  private void ipv6() {
    mark(Label.IPV6)
        .add(LOAD_BYTE, FrameLayout.V6_NEXT_AT)
        .ifEqual(FrameLayout.UDP, Label.IPV6_DESTINATION, Label.NEXT);
    ifEqual(FrameLayout.TCP, Label.IPV6_TCP, Label.NEXT)
        .ifEqual(FrameLayout.FRAGMENT, Label.IPV6_FRAGMENT, Label.NEXT);
    ifEqual(FrameLayout.ICMPV6, Label.NEXT, Label.DROP).add(LOAD_BYTE, FrameLayout.V6_PAYLOAD_AT);
    ifEqual(FrameLayout.SOLICITATION, Label.KEEP, Label.NEXT)
        .ifEqual(FrameLayout.ADVERTISEMENT, Label.KEEP, Label.DROP);
    mark(Label.IPV6_FRAGMENT)
        .add(LOAD_BYTE, FrameLayout.V6_PAYLOAD_AT)
        .ifEqual(FrameLayout.UDP, Label.IPV6_DESTINATION, Label.DROP);
    mark(Label.IPV6_TCP)
        .add(LOAD_BYTE, FrameLayout.V6_PAYLOAD_AT + FrameLayout.TCP_FLAGS_OFFSET)
        .dropUnlessSyn();
    mark(Label.IPV6_DESTINATION).add(LOAD_WORD, FrameLayout.V6_DESTINATION_AT);
    for (int word = 1; word < 4; word++) {
      digestWordAt(FrameLayout.V6_DESTINATION_AT + 4 * word);
    }
  }

  private static int digest(InetAddress address) {
    int digest = 0;
    for (ByteBuffer words = ByteBuffer.wrap(address.getAddress()); words.hasRemaining(); ) {
      digest = digest * DIGEST_FACTOR + words.getInt();
    }
    return digest;
  }

  private void digestWordAt(int offset) {
    add(MULTIPLY, DIGEST_FACTOR).add(X_IS_A, 0).add(LOAD_WORD, offset).add(ADD_X, 0);
  }

  private void dropUnlessSyn() {
    add(AND, FrameLayout.SYN_RST_ACK).ifEqual(FrameLayout.SYN, Label.NEXT, Label.DROP);
  }

  private BpfCompiler ifEqual(int value, Label yes, Label no) {
    return jump(IF_EQUAL, value, yes, no);
  }

  private BpfCompiler add(int code, int operand) {
    return jump(code, operand, Label.NEXT, Label.NEXT);
  }

  private BpfCompiler jump(int code, int operand, Label yes, Label no) {
    program.add(new Instruction(code, operand, yes, no));
    return this;
  }

  private BpfCompiler mark(Label label) {
    places.put(label, program.size());
    return this;
  }

  private byte[] assemble() {
    ByteBuffer out =
        ByteBuffer.allocate(program.size() * INSTRUCTION_BYTES).order(ByteOrder.nativeOrder());
    for (int at = 0; at < program.size(); at++) {
      Instruction instruction = program.get(at);
      out.putShort((short) instruction.code());
      out.put(distance(at, instruction.yes()))
          .put(distance(at, instruction.no()))
          .putInt(instruction.operand());
    }
    return out.array();
  }

  private byte distance(int from, Label to) {
    int distance = places.getOrDefault(to, from + 1) - from - 1;
    if (distance > 0xFF) {
      throw new IllegalArgumentException("too many addresses for one filter");
    }
    return (byte) distance;
  }
}
