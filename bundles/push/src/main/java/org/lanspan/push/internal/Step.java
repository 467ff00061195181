package org.lanspan.push.internal;

import java.util.List;
import java.util.stream.Stream;
import org.xbill.DNS.Record;

/**
 * One session's move from what it was told of a name to what is so now. Sessions whose zone gave
 * them the very same lists make equal steps, which is cheap to find out, and share the work.
 *
 * @param repeat records to send even if they were told already: a new subscription's first set
 */
record Step(List<Record> before, List<Record> after, List<Record> repeat, boolean wholeName) {
  List<Change> changes() {
    List<Change> changes = Change.between(before, after, wholeName);
    if (repeat.isEmpty()) {
      return changes;
    }
    return Stream.concat(changes.stream(), repeat.stream().map(Change.Add::new))
        .distinct()
        .toList();
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(Object other) {
    return other instanceof Step step
        && step.before == before
        && step.after == after
        && step.repeat == repeat
        && step.wholeName == wholeName;
  }

  @Override
  public int hashCode() {
    return 31 * System.identityHashCode(before) + System.identityHashCode(after);
  }
}
