package org.lanspan.api.srp;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.loop.Scheduler;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;

/**
 * A host registered by SRP (RFC 9665) whose lease is running, with its services. Every name is
 * under {@code local.}, whichever domain the device registered in. Times are those of {@link
 * Scheduler#now}, and may be negative for what was received before a restart.
 *
 * @param key proves ownership of the host and of all its services; the source of TSR's checksum
 * @param addresses those fit to publish, perhaps none
 * @param linkLocalAddresses valid only on the link of {@code source}, and never published by DNS
 * @param source where the last update came from
 * @param owner the last update's EDNS OWNER option, by which a device asks for a sleep proxy
 * @param receivedAt when the last update arrived
 */
public record Registration(
    Name host,
    KEYRecord key,
    List<InetAddress> addresses,
    List<InetAddress> linkLocalAddresses,
    List<RegisteredService> services,
    InetAddress source,
    Optional<Owner> owner,
    long receivedAt,
    long expiresAt) {
  public Registration {
    addresses = List.copyOf(addresses);
    linkLocalAddresses = List.copyOf(linkLocalAddresses);
    services = List.copyOf(services);
  }
}
