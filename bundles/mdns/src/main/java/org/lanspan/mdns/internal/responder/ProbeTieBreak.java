package org.lanspan.mdns.internal.responder;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.Record;

/** Decides between two hosts that probe for a name at once (RFC 6762 §8.2). */
public final class ProbeTieBreak {
  private static final Comparator<Record> ORDER =
      Comparator.comparingInt(Record::getType).thenComparing(Rdata::of, Arrays::compareUnsigned);

  private ProbeTieBreak() {}

  /** Positive if ours are lexicographically later, and so win. */
  public static int compare(List<Record> ours, List<Record> theirs) {
    return Arrays.compare(sorted(ours), sorted(theirs), ORDER);
  }

  private static Record[] sorted(List<Record> records) {
    return records.stream().sorted(ORDER).toArray(Record[]::new);
  }
}
