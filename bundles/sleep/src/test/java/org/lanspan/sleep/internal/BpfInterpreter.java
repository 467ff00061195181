package org.lanspan.sleep.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Runs classic BPF as Linux does, so that tests hear only what the real filter lets through. */
final class BpfInterpreter {
  private static final int VLAN_TAG_PRESENT = -4048;

  private BpfInterpreter() {}

  static boolean keeps(byte[] program, byte[] frame, boolean tagged) {
    try {
      return run(
              ByteBuffer.wrap(program).order(ByteOrder.nativeOrder()),
              ByteBuffer.wrap(frame),
              tagged)
          > 0;
    } catch (IndexOutOfBoundsException beyondTheFrame) {
      return false;
    }
  }

  private static int run(ByteBuffer program, ByteBuffer frame, boolean tagged) {
    int a = 0;
    int x = 0;
    while (true) {
      int code = program.getShort();
      int yes = program.get() & 0xFF;
      int no = program.get() & 0xFF;
      int k = program.getInt();
      switch (code) {
        case 0x20 -> a = k != VLAN_TAG_PRESENT ? frame.getInt(k) : tagged ? 1 : 0;
        case 0x28 -> a = frame.getShort(k) & 0xFFFF;
        case 0x30 -> a = frame.get(k) & 0xFF;
        case 0x50 -> a = frame.get(x + k) & 0xFF;
        case 0xB1 -> x = 4 * (frame.get(k) & 0xF);
        case 0x07 -> x = a;
        case 0x0C -> a += x;
        case 0x24 -> a *= k;
        case 0x54 -> a &= k;
        case 0x15 -> program.position(program.position() + 8 * (a == k ? yes : no));
        case 0x45 -> program.position(program.position() + 8 * ((a & k) != 0 ? yes : no));
        case 0x06 -> {
          return k;
        }
        default -> throw new AssertionError("unknown instruction " + code);
      }
    }
  }
}
