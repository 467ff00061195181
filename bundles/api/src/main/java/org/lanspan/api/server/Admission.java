package org.lanspan.api.server;

import java.net.InetAddress;
import java.util.Optional;
import org.lanspan.api.zone.Client;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Tells which {@link Client} the DNS server would take an address for, or that it would refuse it.
 */
@ProviderType
public interface Admission {
  /** The client that a query from this address would be for; empty if it would be refused. */
  Optional<Client> admit(InetAddress address);
}
