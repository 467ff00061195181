package org.lanspan.relay.server.internal;

import java.net.InetAddress;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.List;

/**
 * The clients that may connect to the relay, found by certificate and address (§4). It never
 * changes, so a handshake may read it off the loop.
 */
record ClientAllowList(List<AllowedClient> clients) {
  ClientAllowList {
    clients = List.copyOf(clients);
  }

  boolean allows(InetAddress address) {
    return clients.stream().anyMatch(client -> client.mayComeFrom(address));
  }

  /** The client that has both this key and this address. */
  AllowedClient identify(Certificate shown, InetAddress address) throws CertificateException {
    List<AllowedClient> holders =
        clients.stream().filter(client -> client.certificates().pins(shown)).toList();
    if (holders.isEmpty()) {
      throw new CertificateException("its certificate is that of no relay_client");
    }
    for (AllowedClient holder : holders) {
      if (holder.mayComeFrom(address)) {
        return holder;
      }
    }
    throw new CertificateException(
        "its certificate is that of relay_client '%s', which does not have this address"
            .formatted(holders.get(0).name()));
  }
}
