package org.lanspan.api.server;

import org.lanspan.api.zone.Apex;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Register one as a service to publish an SRV record for one of the server's own protocols (RFC
 * 8766 §6.4). The record is there while this service and a listener of its transport both are. What
 * it says must not change: register another instead.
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
