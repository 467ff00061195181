package org.lanspan.push.internal;

import java.util.List;
import java.util.stream.Stream;
import org.xbill.DNS.Record;

/**
 * The records of one name that a DNS Push client was last told, and those that it is to have now.
 * Sessions whose zone gave them the very same lists have equal changes, which is cheap to find out,
 * and share the work.
 *
 * @param repeat records to send even if they were told already: a new subscription's first set
 */
record RecordSetChange(
    List<Record> before, List<Record> after, List<Record> repeat, boolean wholeName) {
  List<ChangeNotification> notifications() {
    List<ChangeNotification> changes = ChangeNotification.between(before, after, wholeName);
    if (repeat.isEmpty()) {
      return changes;
    }
    return Stream.concat(changes.stream(), repeat.stream().map(ChangeNotification.Add::new))
        .distinct()
        .toList();
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(Object other) {
    return other instanceof RecordSetChange change
        && change.before == before
        && change.after == after
        && change.repeat == repeat
        && change.wholeName == wholeName;
  }

  @Override
  public int hashCode() {
    return 31 * System.identityHashCode(before) + System.identityHashCode(after);
  }
}
