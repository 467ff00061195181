package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Compiles a {@link Tap.Interest} to classic BPF, so that the kernel drops all else. Addresses are
 * compared by a 32-bit digest, which keeps the program inside a small router's optmem_max.
 */
final class Filter {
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
    IPV4_CALL,
    IPV6,
    IPV6_FRAGMENT,
    IPV6_TCP,
    IPV6_CALL,
    CALL,
    DROP,
    KEEP
  }

  private record Instruction(int code, int operand, Label yes, Label no) {}

  private final List<Instruction> program = new ArrayList<>();
  private final Map<Label, Integer> places = new EnumMap<>(Label.class);

  private Filter() {}

  /** An array of {@code struct sock_filter}. */
  static byte[] compile(Tap.Interest interest) {
    Filter filter = new Filter();
    filter.ethernet(interest);
    filter.ipv4();
    filter.ipv6();
    filter.mark(Label.CALL);
    interest.called().forEach(address -> filter.ifEqual(digest(address), Label.KEEP, Label.NEXT));
    filter.mark(Label.DROP).add(RETURN, 0);
    filter.mark(Label.KEEP).add(RETURN, KEPT_BYTES);
    return filter.assemble();
  }

  private void ethernet(Tap.Interest interest) {
    // A tagged frame belongs to the VLAN's own interface.
    add(LOAD_WORD, VLAN_TAGGED_AT).ifEqual(0, Label.NEXT, Label.DROP);
    add(LOAD_HALF, Layout.TYPE_AT).ifEqual(Layout.ARP, Label.KEEP, Label.NEXT);
    ifEqual(Layout.IPV4, Label.IP, Label.NEXT).ifEqual(Layout.IPV6, Label.IP, Label.DROP);
    mark(Label.IP).add(LOAD_HALF, Layout.SENDER_AT).digestWordAt(Layout.SENDER_AT + 2);
    for (Mac mac : interest.senders()) {
      ifEqual((int) (mac.bits() >> 32) * DIGEST_FACTOR + (int) mac.bits(), Label.KEEP, Label.NEXT);
    }
    add(LOAD_HALF, Layout.TYPE_AT).ifEqual(Layout.IPV4, Label.IPV4, Label.IPV6);
  }

  private void ipv4() {
    mark(Label.IPV4).add(LOAD_BYTE, Layout.V4_PROTOCOL_AT);
    ifEqual(Layout.UDP, Label.IPV4_CALL, Label.NEXT).ifEqual(Layout.TCP, Label.NEXT, Label.DROP);
    add(LOAD_HALF, Layout.V4_FRAGMENT_AT)
        .jump(IF_ANY_BIT, Layout.V4_OFFSET_BITS, Label.DROP, Label.NEXT);
    add(X_IS_IP_HEADER_LENGTH, Layout.PAYLOAD_AT);
    add(LOAD_BYTE_AFTER_X, Layout.PAYLOAD_AT + Layout.TCP_FLAGS_OFFSET).dropUnlessSyn();
    mark(Label.IPV4_CALL)
        .add(LOAD_WORD, Layout.V4_DESTINATION_AT)
        .ifEqual(0, Label.DROP, Label.CALL);
  }

  private void ipv6() {
    mark(Label.IPV6)
        .add(LOAD_BYTE, Layout.V6_NEXT_AT)
        .ifEqual(Layout.UDP, Label.IPV6_CALL, Label.NEXT);
    ifEqual(Layout.TCP, Label.IPV6_TCP, Label.NEXT)
        .ifEqual(Layout.FRAGMENT, Label.IPV6_FRAGMENT, Label.NEXT);
    ifEqual(Layout.ICMPV6, Label.NEXT, Label.DROP).add(LOAD_BYTE, Layout.V6_PAYLOAD_AT);
    ifEqual(Layout.SOLICITATION, Label.KEEP, Label.NEXT)
        .ifEqual(Layout.ADVERTISEMENT, Label.KEEP, Label.DROP);
    mark(Label.IPV6_FRAGMENT)
        .add(LOAD_BYTE, Layout.V6_PAYLOAD_AT)
        .ifEqual(Layout.UDP, Label.IPV6_CALL, Label.DROP);
    mark(Label.IPV6_TCP)
        .add(LOAD_BYTE, Layout.V6_PAYLOAD_AT + Layout.TCP_FLAGS_OFFSET)
        .dropUnlessSyn();
    mark(Label.IPV6_CALL).add(LOAD_WORD, Layout.V6_DESTINATION_AT);
    for (int word = 1; word < 4; word++) {
      digestWordAt(Layout.V6_DESTINATION_AT + 4 * word);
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
    add(AND, Layout.SYN_RST_ACK).ifEqual(Layout.SYN, Label.NEXT, Label.DROP);
  }

  private Filter ifEqual(int value, Label yes, Label no) {
    return jump(IF_EQUAL, value, yes, no);
  }

  private Filter add(int code, int operand) {
    return jump(code, operand, Label.NEXT, Label.NEXT);
  }

  private Filter jump(int code, int operand, Label yes, Label no) {
    program.add(new Instruction(code, operand, yes, no));
    return this;
  }

  private Filter mark(Label label) {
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
