package org.lanspan.dnssd;

import java.util.List;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Looks records up by their {@code .local} names, as in a link's mDNS cache. */
@FunctionalInterface
public interface RecordLookup {
  /** Those of exactly this name and type that are known now. */
  List<Record> find(Name name, int type);
}
