package org.lanspan.push.internal.watch;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.push.internal.ChangeNotification;
import org.lanspan.push.internal.PushTlv;
import org.lanspan.wire.MessageReader;
import org.lanspan.wire.MessageReader.Entry;
import org.lanspan.wire.Rdata;
import org.lanspan.wire.dso.DsoMessage;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Record;
import org.xbill.DNS.TTL;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/**
 * Decodes a PUSH message into additions and removals, for the {@code lanspan watch} client.
 * Whatever it throws for is a fatal error.
 */
final class PushReader {
  private PushReader() {}

  static List<ChangeNotification> read(DsoMessage push) throws WireParseException {
    if (push.length() > PushTlv.MAX_PUSH_BYTES || push.primary().length() == 0) {
      throw new WireParseException("a PUSH was empty or too long");
    }
    List<ChangeNotification> changes = new ArrayList<>();
    for (MessageReader in = push.primary().records(); in.hasNext(); ) {
      Entry entry = in.next();
      int type = entry.type();
      int dclass = entry.dclass();
      long ttl = entry.ttl();
      if (ttl == PushTlv.REMOVE_ALL) {
        if (entry.length() != 0) {
          throw new WireParseException("a collective removal had data");
        }
        changes.add(
            new ChangeNotification.RemoveAll(
                entry.name(), dclass == DClass.ANY ? Type.ANY : type, dclass));
      } else if (ttl <= TTL.MAX_VALUE || ttl == PushTlv.REMOVE) {
        if (type == Type.ANY || dclass == DClass.ANY) {
          throw new WireParseException("one record had type or class ANY");
        }
        boolean removal = ttl == PushTlv.REMOVE;
        Record record =
            Rdata.toRecord(entry.name(), type, dclass, removal ? 0 : ttl, entry.expandedData());
        changes.add(
            removal ? new ChangeNotification.Remove(record) : new ChangeNotification.Add(record));
      }
    }
    return changes;
  }
}
