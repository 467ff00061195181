package org.lanspan.relay.client.internal;

import static org.lanspan.wire.relay.RelayTlvs.LINK_DATA_DISCONTINUE;
import static org.lanspan.wire.relay.RelayTlvs.LINK_DATA_REQUEST;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.net.Family;
import org.lanspan.wire.dso.DsoClient;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.relay.LinkId;
import org.xbill.DNS.Rcode;

/**
 * Sends the Link Data Requests and Discontinues for one relayed link on one session (§8.1, §8.2). A
 * subscription counts from its request, since the relay reads in order: a query may follow without
 * waiting for the response.
 */
final class LinkDataRequests {
  private final Map<Family, DsoClient.Operation> open = new EnumMap<>(Family.class);
  private final long id;
  private final Consumer<DsoMessage> answered;

  LinkDataRequests(long id, Consumer<DsoMessage> answered) {
    this.id = id;
    this.answered = answered;
  }

  boolean has(Family family) {
    return open.containsKey(family);
  }

  boolean isEmpty() {
    return open.isEmpty();
  }

  /** Asks for exactly these families. */
  void setFamilies(Set<Family> wanted, DsoClient session) {
    for (Family family : Family.values()) {
      LinkId link = new LinkId(family, id);
      DsoClient.Operation operation = open.get(family);
      if (operation == null && wanted.contains(family)) {
        open.put(
            family,
            session.subscribe(response -> heard(family, response), link.as(LINK_DATA_REQUEST)));
      } else if (operation != null && !wanted.contains(family)) {
        open.remove(family);
        operation.finish();
        session.send(DsoMessage.unidirectional(link.as(LINK_DATA_DISCONTINUE)));
      }
    }
  }

  /** For when the session has ended, and the subscriptions with it. */
  void forget() {
    open.clear();
  }

  private void heard(Family family, DsoMessage response) {
    if (response.rcode() != Rcode.NOERROR) {
      open.remove(family);
    }
    answered.accept(response);
  }
}
