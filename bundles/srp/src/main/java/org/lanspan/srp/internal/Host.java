package org.lanspan.srp.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.lanspan.api.srp.Owner;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.api.srp.Registration;
import org.lanspan.dnssd.Device;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;

/**
 * All that is registered under one host name.
 *
 * @param key its TTL stands for the addresses too
 * @param addresses with link-local ones; none once the lease has ended
 */
record Host(
    KEYRecord key,
    List<InetAddress> addresses,
    InetAddress source,
    Optional<Owner> owner,
    Lease lease,
    List<Instance> instances) {
  Host {
    addresses = List.copyOf(addresses);
    instances = List.copyOf(instances);
  }

  Name name() {
    return key.getName();
  }

  /** The flags of a KEY are stored, but do not make it another key (RFC 9665 §3.3.3). */
  static boolean sameKey(KEYRecord one, KEYRecord other) {
    return one.getAlgorithm() == other.getAlgorithm()
        && Arrays.equals(one.getKey(), other.getKey());
  }

  /** The public key as the operator sees and writes it. */
  static String text(KEYRecord key) {
    return Base64.getEncoder().encodeToString(key.getKey());
  }

  List<InetAddress> publishedAddresses() {
    return addresses.stream().filter(address -> !address.isLinkLocalAddress()).toList();
  }

  /** With every address, whether or not it is of use to anyone. */
  Device device() {
    return Device.of(name(), addresses, key.getTTL());
  }

  Optional<Instance> instance(Name name) {
    return instances.stream().filter(instance -> instance.name().equals(name)).findFirst();
  }

  Host without(Collection<Name> names) {
    return with(lease, instances.stream().filter(each -> !names.contains(each.name())).toList());
  }

  /** No service outlives its host, and the keys stay (RFC 9665 §5.1). */
  Host ended() {
    List<Instance> held = instances.stream().map(Instance::ended).toList();
    return new Host(key, List.of(), source, Optional.empty(), lease.ended(), held);
  }

  /** When a lease of it next runs out. */
  long due() {
    long due = lease.due();
    for (Instance instance : instances) {
      due = Math.min(due, instance.lease().due());
    }
    return due;
  }

  /** What is left of it at that time. */
  Optional<Host> at(long time) {
    if (lease.keyExpiresAt() <= time) {
      return Optional.empty();
    }
    Host left =
        with(
            lease,
            instances.stream()
                .filter(each -> each.lease().keyExpiresAt() > time)
                .map(each -> each.lease().expiresAt() <= time ? each.ended() : each)
                .toList());
    return Optional.of(lease.expiresAt() <= time ? left.ended() : left);
  }

  Host withLeases(UnaryOperator<Lease> change) {
    return with(
        change.apply(lease),
        instances.stream()
            .map(each -> new Instance(each.name(), each.service(), change.apply(each.lease())))
            .toList());
  }

  Registration registration() {
    List<RegisteredService> services = new ArrayList<>();
    for (Instance instance : instances) {
      Instance.Service service = instance.service();
      if (service != null) {
        services.add(
            new RegisteredService(
                service.srv(),
                service.txt(),
                service.browseNames(),
                instance.lease().receivedAt()));
      }
    }
    return new Registration(
        name(),
        key,
        publishedAddresses(),
        addresses.stream().filter(InetAddress::isLinkLocalAddress).toList(),
        services,
        source,
        owner,
        lease.receivedAt(),
        lease.expiresAt());
  }

  private Host with(Lease newLease, List<Instance> newInstances) {
    return new Host(key, addresses, source, owner, newLease, newInstances);
  }
}
