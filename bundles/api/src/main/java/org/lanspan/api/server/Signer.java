package org.lanspan.api.server;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.zone.Query;
import org.osgi.annotation.versioning.ConsumerType;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Adds DNSSEC signatures and denials to the responses of every zone. Register one as a service. Of
 * several, the first is used.
 */
@ConsumerType
public interface Signer {
  /**
   * The DNSKEY set of an apex, and its DS set, which is served if this server has the parent too.
   * They must not change: register another signer instead.
   */
  List<Record> keys(Name apex);

  /**
   * Finishes the response to one question with the DO bit. Replies exactly once unless cancelled,
   * perhaps inside this call; empty means SERVFAIL. The result is not reused. The types at a name
   * come from an NSEC query to the {@code Authority}.
   *
   * @param apex of the zone that answers, which for DS is the parent (RFC 4035 §3.1.4.1).
   *     Additionals may belong to other zones.
   */
  Cancellable sign(Name apex, Query query, Sections unsigned, Consumer<Optional<Sections>> done);
}
