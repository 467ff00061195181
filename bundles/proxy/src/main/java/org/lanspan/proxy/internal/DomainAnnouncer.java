package org.lanspan.proxy.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Responder;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;

/**
 * Publishes the unicast browse domains on the link by mDNS (domain enumeration, RFC 8766 §5.2.2).
 */
final class DomainAnnouncer {
  private static final long TTL = 4500;
  private static final Name BROWSE = Names.parse("b._dns-sd._udp.local");
  private static final Name DEFAULT_BROWSE = Names.parse("db._dns-sd._udp.local");
  private static final Name LEGACY_BROWSE = Names.parse("lb._dns-sd._udp.local");

  private @Nullable Responder responder;
  private List<Record> records = List.of();
  private Cancellable publication = Cancellable.DONE;

  void setResponder(@Nullable Responder next) {
    responder = next;
    publish();
  }

  void announce(List<Name> domains, Name own) {
    List<Record> next = new ArrayList<>();
    for (Name domain : domains) {
      next.add(new PTRRecord(BROWSE, DClass.IN, TTL, domain));
      // Clients browse these beside .local, and would list their own link's services twice.
      if (!domain.equals(own)) {
        next.add(new PTRRecord(LEGACY_BROWSE, DClass.IN, TTL, domain));
      }
    }
    if (!domains.isEmpty()) {
      Name preferred = domains.contains(own) ? own : domains.get(0);
      next.add(new PTRRecord(DEFAULT_BROWSE, DClass.IN, TTL, preferred));
    }
    replace(next);
  }

  void withdraw() {
    replace(List.of());
  }

  private void replace(List<Record> next) {
    if (!next.equals(records)) {
      records = next;
      publish();
    }
  }

  /** The new comes before the old goes, so that only what has left gets a goodbye. */
  private void publish() {
    Cancellable before = publication;
    publication =
        responder == null || records.isEmpty()
            ? Cancellable.DONE
            : responder.publishShared(records);
    before.cancel();
  }
}
