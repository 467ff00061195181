package org.lanspan.advertise.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.api.srp.Registration;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.Name;

/**
 * One SRP registration converted to Multicast DNS records. Every link shares the one copy.
 *
 * @param holdings the host's and then each service's; none if the host has no address to publish
 */
record AdvertisedHost(Name host, List<Holding> holdings) {
  static AdvertisedHost of(Registration registration) {
    Name host = registration.host();
    if (registration.addresses().isEmpty()) {
      return none(host);
    }
    int checksum = checksum(registration.key().getKey());
    Device device = Device.of(registration);
    List<Holding> holdings = new ArrayList<>();
    holdings.add(
        new Holding(
            device.addressRecords(),
            List.of(),
            Optional.of(new Origin(checksum, registration.receivedAt()))));
    registration.services().forEach(service -> holdings.add(holding(service, device, checksum)));
    return new AdvertisedHost(host, List.copyOf(holdings));
  }

  static AdvertisedHost none(Name host) {
    return new AdvertisedHost(host, List.of());
  }

  static long receivedAt(Holding holding) {
    return holding.origin().orElseThrow().receivedAt();
  }

  private static Holding holding(RegisteredService registered, Device device, int checksum) {
    ServiceInstance service = ServiceInstance.of(registered, device);
    Origin origin = new Origin(checksum, registered.receivedAt());
    return new Holding(service.records(), service.sharedRecords(), Optional.of(origin));
  }

  /** draft-ietf-dnssd-tsr §2. Bytes that fill no word are left out, as mDNSResponder intends. */
  private static int checksum(byte[] key) {
    int sum = 0;
    for (ByteBuffer words = ByteBuffer.wrap(key); words.remaining() >= Integer.BYTES; ) {
      sum += words.getInt();
    }
    return sum;
  }
}
