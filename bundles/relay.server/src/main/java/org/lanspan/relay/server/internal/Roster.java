package org.lanspan.relay.server.internal;

import java.net.InetAddress;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.List;

/** Who may connect (§4). It never changes, so a handshake may read it off the loop. */
record Roster(List<Client> clients) {
  Roster {
    clients = List.copyOf(clients);
  }

  boolean allows(InetAddress address) {
    return clients.stream().anyMatch(client -> client.mayComeFrom(address));
  }

  /** The client that has both this key and this address. */
  Client identify(Certificate shown, InetAddress address) throws CertificateException {
    List<Client> holders =
        clients.stream().filter(client -> client.certificates().pins(shown)).toList();
    if (holders.isEmpty()) {
      throw new CertificateException("its certificate is that of no relay_client");
    }
    for (Client holder : holders) {
      if (holder.mayComeFrom(address)) {
        return holder;
      }
    }
    throw new CertificateException(
        "its certificate is that of relay_client '%s', which does not have this address"
            .formatted(holders.get(0).name()));
  }
}
