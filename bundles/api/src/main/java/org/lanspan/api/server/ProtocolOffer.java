package org.lanspan.api.server;

import org.lanspan.api.zone.Apex;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Makes the DNS server publish an SRV record for one of its own protocols, such as DNS Push (RFC
 * 8766 §6.4). Register one as a service. The record is there while this service and a listener of
 * its transport both are. What it says must not change: register another instead.
 */
@ConsumerType
public interface ProtocolOffer {
  /** The two labels before the apex, such as {@code _dns-push-tls._tcp}. */
  String service();

  Transport transport();

  /** Asked of every apex, and of the server's domain. */
  default boolean offeredAt(Apex apex) {
    return true;
  }

  /** Whether its apexes for services are listed as registration domains (RFC 6763 §11). */
  default boolean registers() {
    return false;
  }
}
