package org.lanspan.srp.internal.registry;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;

/**
 * One service instance name in the SRP registry, with its lease and records.
 *
 * @param service present exactly while the lease is running
 */
public record RegisteredInstance(Name name, @Nullable Service service, Lease lease) {
  /**
   * What an instance publishes. The SRV's TTL stands for all of it.
   *
   * @param browseNames the owners of the PTRs to it
   */
  public record Service(SRVRecord srv, List<TXTRecord> txt, List<Name> browseNames) {}

  public RegisteredInstance ended() {
    return new RegisteredInstance(name, null, lease.ended());
  }

  /** With the TTLs that were asked for, and no records once its lease has ended. */
  public ServiceInstance on(Device device) {
    return service == null
        ? new ServiceInstance(name, List.of(), Optional.empty(), List.of(), Optional.empty())
        : ServiceInstance.of(service.srv(), service.txt(), service.browseNames(), device);
  }

  public List<Name> browseNames() {
    return service == null ? List.of() : service.browseNames();
  }
}
