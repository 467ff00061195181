package org.lanspan.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.dso.DsoMessage;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;

/** Invariants that several targets share. */
public final class SharedInvariants {
  private SharedInvariants() {}

  /** Reads what Lanspan sent with dnsjava's reader, which must take all of it. */
  public static Message wellFormed(byte[] sent) {
    try {
      Message message = new Message(sent);
      assertEquals(sent.length, message.numBytes(), "bytes follow the last record");
      return message;
    } catch (IOException e) {
      throw new AssertionError("malformed: " + HexFormat.of().formatHex(sent), e);
    }
  }

  public static Message responseTo(byte[] request, byte[] sent) {
    Message response = wellFormed(sent);
    assertEquals(ByteBuffer.wrap(request).getChar(), response.getHeader().getID());
    assertEquals(request[2] >> 3 & 0xF, response.getHeader().getOpcode());
    assertTrue(response.getHeader().getFlag(Flags.QR), "not a response");
    return response;
  }

  public static DsoMessage wellFormedDso(byte[] sent) {
    assertTrue(DsoMessage.isDso(sent), "not DSO");
    DsoMessage message = DsoMessage.read(sent);
    assertTrue(message.wellFormed(), () -> "malformed: " + HexFormat.of().formatHex(sent));
    return message;
  }

  /** A server responds at most once, and only to a request (RFC 8490 §5.4.1). */
  public static void dsoReplies(byte[] received, List<byte[]> sent) {
    List<DsoMessage> responses =
        sent.stream().map(SharedInvariants::wellFormedDso).filter(DsoMessage::response).toList();
    if (!responses.isEmpty()) {
      DsoMessage request = DsoMessage.read(received);
      assertEquals(List.of(request.id()), responses.stream().map(DsoMessage::id).toList());
      assertTrue(request.id() != 0 && !request.response(), "responded to no request");
    }
  }

  /** Text for a terminal or a log is one line with no control characters. */
  public static void printable(String text) {
    assertTrue(text.chars().noneMatch(Character::isISOControl), text);
  }

  public static void noTimersLeft(VirtualClock clock) {
    clock.advance(0);
    assertEquals(0, clock.pendingTimers(), "timers outlive their owner");
  }
}
