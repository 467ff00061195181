package org.lanspan.dnssd;

import java.util.List;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Records under their {@code .local} names, such as a link's cache. */
@FunctionalInterface
public interface RecordLookup {
  /** Those of exactly this name and type that are known now. */
  List<Record> find(Name name, int type);
}
