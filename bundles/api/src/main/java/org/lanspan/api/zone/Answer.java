package org.lanspan.api.zone;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.xbill.DNS.Record;

/**
 * A zone's answer to a {@link Query}: records, no data, a failure or a refusal. There is no
 * NXDOMAIN (RFC 8766 §5.6).
 */
public sealed interface Answer {
  /**
   * Records that answer the question; never none.
   *
   * @param additionals whole record sets, the most useful first
   * @param current true for as long as the same query would get this same answer, so that the
   *     server may send it again without asking. It is called for each reuse, so it must be cheap.
   */
  record Found(List<Record> records, List<Record> additionals, BooleanSupplier current)
      implements Answer {
    /** An answer that is not reused. */
    public Found(List<Record> records, List<Record> additionals) {
      this(records, additionals, () -> false);
    }
  }

  /**
   * No such record: NOERROR with the zone's SOA.
   *
   * @param notable whether an operator looking for something missing should see it in {@code
   *     status}; false for names that never have such a record
   */
  record NoData(String reason, boolean notable) implements Answer {}

  /** The zone cannot find out now: SERVFAIL. */
  record Failed(String reason) implements Answer {}

  /** Not this server's name, or not this client's to see: REFUSED. */
  record Refused(String reason) implements Answer {}
}
