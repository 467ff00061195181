package org.lanspan.sleep.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.lanspan.testkit.WireText.bytes;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.net.Addresses;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.sleep.internal.frame.Frame;
import org.lanspan.sleep.internal.frame.FrameLayout;
import org.lanspan.sleep.internal.frame.FrameReader;
import org.lanspan.sleep.internal.frame.FrameWriter;
import org.lanspan.sleep.internal.frame.Mac;

/** A frame is put down to its sender, and the answer to any question reads back as that answer. */
public final class FrameTarget implements FuzzTarget {
  private static final Mac OWN = Mac.parse("02:00:00:00:00:01");
  private static final FrameWriter WRITER = new FrameWriter(OWN);
  private static final int CHECKSUM_AT = FrameLayout.V6_PAYLOAD_AT + 2;

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (String prefix : List.of("192.168.7.", "fd00:7::")) {
      InetAddress from = Addresses.parse(prefix + "10");
      seeds.add(WRITER.question(Mac.BROADCAST, from, Addresses.parse(prefix + "20")));
      seeds.add(WRITER.announcement(from, from, OWN));
    }
    seeds.add(
        bytes(
            "020000000020 020000000010 0800 4500 0028 0000 4000 4006 0000 c0a8070a c0a80714"
                + "9c40 0016 00000000 00000000 5002 ffff 0000 0000"));
    return seeds;
  }

  @Override
  public boolean run(byte[] input) {
    check(input);
    if (input.length >= CHECKSUM_AT + 2) {
      ByteBuffer mended = ByteBuffer.wrap(input.clone()).putShort(CHECKSUM_AT, (short) 0);
      int end =
          Math.min(
              input.length, FrameLayout.V6_PAYLOAD_AT + mended.getChar(FrameLayout.V6_LENGTH_AT));
      check(
          mended.putShort(CHECKSUM_AT, (short) FrameLayout.checksum(mended.array(), end)).array());
    }
    return !(FrameReader.read(input) instanceof Frame.Other);
  }

  private static void check(byte[] frame) {
    Frame heard = FrameReader.read(frame);
    if (frame.length >= FrameLayout.TYPE_AT) {
      assertEquals(Mac.at(frame, FrameLayout.SENDER_AT), heard.sender());
    }
    if (heard instanceof Frame.NeighborQuery question) {
      assertFalse(question.sender().isGroup());
      assertEquals(
          new Frame.NeighborAnswer(OWN, question.target(), OWN),
          FrameReader.read(WRITER.answer(question, question.target())));
    }
  }
}
