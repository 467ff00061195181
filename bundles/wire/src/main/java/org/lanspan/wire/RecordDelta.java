package org.lanspan.wire;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.xbill.DNS.Record;

/**
 * The records that were added, removed or given a new TTL between two DNS answers.
 *
 * @param removed includes a record whose data has changed only in letter case, which is also added
 * @param retimed the same as before but for the TTL
 */
public record RecordDelta(List<Record> removed, List<Record> added, List<Record> retimed) {
  /** Neither list may hold a record twice. */
  public static RecordDelta between(List<Record> before, List<Record> after) {
    Map<Record, Record> unmatched = new LinkedHashMap<>();
    before.forEach(record -> unmatched.put(record, record));
    List<Record> removed = new ArrayList<>();
    List<Record> added = new ArrayList<>();
    List<Record> retimed = new ArrayList<>();
    for (Record record : after) {
      Record old = unmatched.remove(record);
      if (old == null) {
        added.add(record);
      } else if (!Arrays.equals(Rdata.of(old), Rdata.of(record))) {
        removed.add(old);
        added.add(record);
      } else if (old.getTTL() != record.getTTL()) {
        retimed.add(record);
      }
    }
    removed.addAll(unmatched.values());
    return new RecordDelta(removed, added, retimed);
  }
}
