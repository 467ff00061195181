package org.lanspan.proxy.internal.cache;

import java.util.HashSet;
import java.util.Set;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.DnsSdName.Kind;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;

/**
 * Collects the records that have left the cache before their time, by a goodbye, a flush or a
 * failed reconfirmation.
 */
public final class WithdrawnRecords {
  private final Set<Record> records = new HashSet<>();

  /** Apple's goodbye carries the PTR alone. */
  private final Set<Name> instances = new HashSet<>();

  void add(Record record) {
    records.add(record);
    if (record instanceof PTRRecord ptr && DnsSdName.kindOf(ptr.getName()) == Kind.SERVICE_TYPE) {
      instances.add(ptr.getTarget());
    }
  }

  boolean isEmpty() {
    return records.isEmpty();
  }

  public boolean include(Record record) {
    return records.contains(record)
        || instances.contains(record instanceof PTRRecord ptr ? ptr.getTarget() : record.getName());
  }
}
