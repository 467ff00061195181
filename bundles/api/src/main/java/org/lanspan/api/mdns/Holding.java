package org.lanspan.api.mdns;

import java.util.List;
import java.util.Optional;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * The records that a {@link Responder} announces and answers for under one {@link Claim}.
 *
 * @param records every record of the claimed name; at least one
 * @param shared records of other names that stand and fall with it, such as an instance's PTRs
 * @param origin present when the records are published on behalf of another device
 */
public record Holding(List<Record> records, List<Record> shared, Optional<Origin> origin) {
  public Holding {
    records = List.copyOf(records);
    shared = List.copyOf(shared);
    if (records.stream().map(Record::getName).distinct().count() != 1) {
      throw new IllegalArgumentException("a holding needs the records of exactly one name");
    }
  }

  public Name name() {
    return records.get(0).getName();
  }
}
