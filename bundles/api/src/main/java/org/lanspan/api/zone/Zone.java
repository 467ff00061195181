package org.lanspan.api.zone;

import java.util.List;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ConsumerType;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * A source of unicast DNS answers for some subtrees of the DNS. Register one as a service, with no
 * properties, and the server gives it every transport.
 *
 * <p>The server itself answers what is about a zone and not in it (RFC 8766 §6): the apex, SOA, NS
 * and DS, the SRV names of its own protocols, and browse-domain enumeration. When the service goes
 * away the server cancels what is open and hands it to the zone's successor.
 */
@ConsumerType
public interface Zone {
  /**
   * Called before anything else. When the server's settings change it cancels the attachment and
   * attaches again.
   */
  Cancellable attach(ZoneHost host);

  /** Where it answers now. After a change, call {@link ZoneHost#zoneChanged}. */
  List<Apex> apexes();

  /**
   * Whether a name at or below the apex is this zone's. Subnets smaller than a label of the reverse
   * tree share an apex, and this tells them apart.
   */
  default boolean covers(Apex apex, Name name) {
    return true;
  }

  /**
   * Whether the client may see anything of this zone. If not, it is refused and the zone is not
   * listed to it. After a change, call {@link ZoneHost#zoneChanged}.
   */
  default boolean admits(Client client) {
    return true;
  }

  /** The serial of its SOA, as this client sees it. A Discovery Proxy's is zero (RFC 8766 §6.1). */
  default long serial(Client client) {
    return 0;
  }

  /** Replies exactly once unless cancelled, inside this call when the answer is at hand. */
  Cancellable answer(Apex apex, Query query, Consumer<Answer> reply);

  /** Follows the answer until cancelled. The watcher's first call may come inside this one. */
  Cancellable watch(Apex apex, Query query, Watcher watcher);

  /** A client doubts a record that it was given (RFC 8765 §6.5). */
  default void reconfirm(Apex apex, Record record, Client client) {}
}
