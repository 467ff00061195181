package org.lanspan.relay.server.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.lanspan.api.net.Prefix;
import org.lanspan.crypto.PeerCertificates;

/**
 * A Discovery Proxy that may use this relay: its keys, where it connects from, and its links
 * (§9.1.2).
 */
record AllowedClient(
    String name, PeerCertificates certificates, List<Prefix> addresses, Set<String> links) {

  boolean mayComeFrom(InetAddress address) {
    return addresses.stream().anyMatch(prefix -> prefix.contains(address));
  }
}
