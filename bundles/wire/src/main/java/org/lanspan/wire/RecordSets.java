package org.lanspan.wire;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.mdns.Question;
import org.xbill.DNS.Record;

/** Groups DNS records into RRsets (RFC 2181 §5). */
public final class RecordSets {
  private RecordSets() {}

  /** The sets in the order of their first records. An RRSIG goes with the set that it covers. */
  public static Collection<List<Record>> of(Collection<Record> records) {
    Map<Question, List<Record>> sets = new LinkedHashMap<>();
    for (Record record : records) {
      Question key = new Question(record.getName(), record.getRRsetType());
      sets.computeIfAbsent(key, absent -> new ArrayList<>(2)).add(record);
    }
    return sets.values();
  }
}
