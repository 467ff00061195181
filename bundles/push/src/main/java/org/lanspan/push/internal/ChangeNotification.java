package org.lanspan.push.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.wire.RecordDelta;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** One added or removed record, set or name in a PUSH message (RFC 8765 §6.3.1). */
public sealed interface ChangeNotification {
  /** A record is new, or has a new TTL. */
  record Add(Record record) implements ChangeNotification {}

  /** One record has gone. */
  record Remove(Record record) implements ChangeNotification {}

  /** Every record of a type has gone, or with ANY every record of the name. */
  record RemoveAll(Name name, int type, int dclass) implements ChangeNotification {}

  /**
   * The shortest way from one state of a name to the next that never removes a record that stays.
   *
   * @param wholeName whether the lists hold every type that the name has
   */
  static List<ChangeNotification> between(
      List<Record> before, List<Record> after, boolean wholeName) {
    RecordDelta delta = RecordDelta.between(before, after);
    Map<Integer, Integer> staying = new HashMap<>();
    before.forEach(record -> staying.merge(record.getType(), 1, Integer::sum));
    delta.removed().forEach(record -> staying.merge(record.getType(), -1, Integer::sum));
    boolean nothingStays = delta.removed().size() == before.size();

    Set<ChangeNotification> removals = new LinkedHashSet<>();
    for (Record record : delta.removed()) {
      int type = wholeName && nothingStays && staying.size() > 1 ? Type.ANY : record.getType();
      removals.add(
          staying.getOrDefault(record.getType(), 0) > 0
              ? new Remove(record)
              : new RemoveAll(record.getName(), type, record.getDClass()));
    }
    List<ChangeNotification> changes = new ArrayList<>(removals);
    delta.added().forEach(record -> changes.add(new Add(record)));
    delta.retimed().forEach(record -> changes.add(new Add(record)));
    return changes;
  }
}
