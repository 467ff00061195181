package org.lanspan.srp.internal.update;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.srp.Owner;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.srp.internal.registry.RegisteredInstance;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;

/**
 * A valid SRP update, not yet known to be authentic.
 *
 * @param key named for the host, and with the least TTL of the host's records
 * @param addresses as sent, in order
 */
record SrpUpdate(
    KEYRecord key,
    List<InetAddress> addresses,
    List<ServiceDescription> services,
    LeaseOption lease,
    Optional<Owner> owner,
    Sig0 signature) {
  /**
   * A Service Description instruction with the Service Discovery instructions that point to it.
   *
   * @param service null to delete it
   * @param keepsName false for a deletion that adds no KEY, which frees the name (RFC 9665
   *     §3.3.1.1)
   */
  record ServiceDescription(
      Name name, RegisteredInstance.@Nullable Service service, boolean keepsName) {}

  Name host() {
    return key.getName();
  }

  List<Name> instanceNames() {
    return services.stream().map(ServiceDescription::name).toList();
  }

  /** The host's, then the instances'. */
  List<Name> names() {
    return Stream.concat(Stream.of(host()), instanceNames().stream()).toList();
  }
}
