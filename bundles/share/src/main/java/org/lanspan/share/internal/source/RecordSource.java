package org.lanspan.share.internal.source;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.policy.Rules;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.RecordLookup;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Where a share's records come from: a link's mDNS cache, or the SRP registrar. Its {@link #find}
 * gives only those that are confirmed.
 */
public sealed interface RecordSource extends RecordLookup permits LinkSource, RegistrySource {
  /** Hears what a source's devices say. */
  interface Listener {
    /** Records of these names came, went, or began or ceased to be confirmed. */
    void changed(Set<Name> names);

    /** A device has said these records, new or not. */
    void heard(List<Record> records, Querier.Occasion occasion);

    /** A device has withdrawn the record. */
    void goodbye(Record record);
  }

  /** Until when the record may be offered, or {@code Scheduler.NEVER} if it is not known. */
  long confirmedUntil(Record record);

  /** Whether such a record is known, confirmed or not. */
  boolean knows(Name name, int type);

  /** Whether the name is known to have no record of the type. */
  boolean denies(Name name, int type);

  /** Every known record, confirmed or not. */
  Stream<Record> all();

  AddressFilter addressFilter(Rules rules);

  Cancellable observe(Listener listener);

  /** How to ask the link for more. Empty for the registrar, whose records are all known. */
  Optional<SourceSearches> searches();
}
