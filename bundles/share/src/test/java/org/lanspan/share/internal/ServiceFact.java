package org.lanspan.share.internal;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.wire.Names;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;

/** Something that a client knows of a service. */
sealed interface ServiceFact {
  Name instance();

  record Listed(Name instance) implements ServiceFact {}

  record Resolved(Name instance, String text, String address) implements ServiceFact {}

  /** What these records say by themselves. */
  static Set<ServiceFact> in(Collection<Record> records) {
    Set<ServiceFact> facts = new HashSet<>();
    for (Record record : records) {
      if (record instanceof PTRRecord pointer && !pointer.getName().equals(Names.TYPE_LIST)) {
        Name instance = pointer.getTarget();
        facts.add(new Listed(instance));
        for (SRVRecord srv : named(records, instance, SRVRecord.class)) {
          for (TXTRecord txt : named(records, instance, TXTRecord.class)) {
            for (ARecord address : named(records, srv.getTarget(), ARecord.class)) {
              String text = String.join(" ", txt.getStrings());
              facts.add(new Resolved(instance, text, address.rdataToString()));
            }
          }
        }
      }
    }
    return facts;
  }

  private static <R> List<R> named(Collection<Record> records, Name name, Class<R> form) {
    return records.stream()
        .filter(record -> form.isInstance(record) && record.getName().equals(name))
        .map(form::cast)
        .toList();
  }
}
