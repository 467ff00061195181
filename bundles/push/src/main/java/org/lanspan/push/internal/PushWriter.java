package org.lanspan.push.internal;

import java.util.function.Consumer;
import org.lanspan.wire.RecordWriter;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.Tlv;

/** Packs changes into as few PUSH messages as they fit in (RFC 8765 §6.3.1). */
final class PushWriter {
  private static final int FLAGS_AT = 2;
  private static final int TLV_AT = DsoMessage.HEADER_BYTES;
  private static final int DATA_AT = TLV_AT + Tlv.HEADER_BYTES;

  private final RecordWriter out = new RecordWriter(DATA_AT, false);
  private final Consumer<byte[]> messages;
  private final Runnable tooLarge;

  /** A record that fits in no message is left out, and {@code tooLarge} hears of it. */
  PushWriter(Consumer<byte[]> messages, Runnable tooLarge) {
    this.messages = messages;
    this.tooLarge = tooLarge;
    out.setU16(FLAGS_AT, DsoMessage.OPCODE << 11);
    out.setU16(TLV_AT, PushTlv.PUSH);
  }

  void add(ChangeNotification change) {
    if (!append(change)) {
      finish();
      if (!append(change)) {
        tooLarge.run();
      }
    }
  }

  /** Gives out the message under way, unless it is empty. */
  void finish() {
    if (out.length() > DATA_AT) {
      out.setU16(DATA_AT - 2, out.length() - DATA_AT);
      messages.accept(out.toBytes());
      out.truncate(DATA_AT);
    }
  }

  private boolean append(ChangeNotification change) {
    int start = out.length();
    if (change instanceof ChangeNotification.Add add) {
      out.record(add.record(), add.record().getDClass(), add.record().getTTL());
    } else if (change instanceof ChangeNotification.Remove remove) {
      out.record(remove.record(), remove.record().getDClass(), PushTlv.REMOVE);
    } else if (change instanceof ChangeNotification.RemoveAll all) {
      out.withoutData(all.name(), all.type(), all.dclass(), PushTlv.REMOVE_ALL);
    }
    boolean fits = out.length() <= PushTlv.MAX_PUSH_BYTES;
    if (!fits) {
      out.truncate(start);
    }
    return fits;
  }
}
