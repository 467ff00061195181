package org.lanspan.srp.internal;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;

/**
 * A service instance name that a host's key holds.
 *
 * @param service present exactly while the lease is running
 */
record Instance(Name name, @Nullable Service service, Lease lease) {
  /**
   * What an instance publishes. The SRV's TTL stands for all of it.
   *
   * @param browseNames the owners of the PTRs to it
   */
  record Service(SRVRecord srv, List<TXTRecord> txt, List<Name> browseNames) {}

  Instance ended() {
    return new Instance(name, null, lease.ended());
  }

  /** With the TTLs that were asked for, and no records once its lease has ended. */
  ServiceInstance on(Device device) {
    return service == null
        ? new ServiceInstance(name, List.of(), Optional.empty(), List.of(), Optional.empty())
        : ServiceInstance.of(service.srv(), service.txt(), service.browseNames(), device);
  }

  List<Name> browseNames() {
    return service == null ? List.of() : service.browseNames();
  }
}
