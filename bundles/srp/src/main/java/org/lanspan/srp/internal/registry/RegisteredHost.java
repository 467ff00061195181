package org.lanspan.srp.internal.registry;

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
 * One host in the SRP registry: its key, addresses, lease and service instances.
 *
 * @param key its TTL stands for the addresses too
 * @param addresses with link-local ones; none once the lease has ended
 */
public record RegisteredHost(
    KEYRecord key,
    List<InetAddress> addresses,
    InetAddress source,
    Optional<Owner> owner,
    Lease lease,
    List<RegisteredInstance> instances) {
  public RegisteredHost {
    addresses = List.copyOf(addresses);
    instances = List.copyOf(instances);
  }

  public Name name() {
    return key.getName();
  }

  /** The flags of a KEY are stored, but do not make it another key (RFC 9665 §3.3.3). */
  public static boolean sameKey(KEYRecord one, KEYRecord other) {
    return one.getAlgorithm() == other.getAlgorithm()
        && Arrays.equals(one.getKey(), other.getKey());
  }

  /** The public key as the operator sees and writes it. */
  public static String keyText(KEYRecord key) {
    return Base64.getEncoder().encodeToString(key.getKey());
  }

  public List<InetAddress> publishedAddresses() {
    return addresses.stream().filter(address -> !address.isLinkLocalAddress()).toList();
  }

  /** With every address, whether or not it is of use to anyone. */
  public Device device() {
    return Device.of(name(), addresses, key.getTTL());
  }

  public Optional<RegisteredInstance> instance(Name name) {
    return instances.stream().filter(instance -> instance.name().equals(name)).findFirst();
  }

  public RegisteredHost without(Collection<Name> names) {
    return withInstances(instances.stream().filter(each -> !names.contains(each.name())).toList());
  }

  /** No service outlives its host, and the keys stay (RFC 9665 §5.1). */
  public RegisteredHost ended() {
    List<RegisteredInstance> held = instances.stream().map(RegisteredInstance::ended).toList();
    return new RegisteredHost(key, List.of(), source, Optional.empty(), lease.ended(), held);
  }

  /** When a lease of it next runs out. */
  public long nextExpiry() {
    long due = lease.nextExpiry();
    for (RegisteredInstance instance : instances) {
      due = Math.min(due, instance.lease().nextExpiry());
    }
    return due;
  }

  /** What is left of it at that time. */
  public Optional<RegisteredHost> expiredUpTo(long time) {
    if (lease.keyExpiresAt() <= time) {
      return Optional.empty();
    }
    RegisteredHost left =
        withInstances(
            instances.stream()
                .filter(each -> each.lease().keyExpiresAt() > time)
                .map(each -> each.lease().expiresAt() <= time ? each.ended() : each)
                .toList());
    return Optional.of(lease.expiresAt() <= time ? left.ended() : left);
  }

  public RegisteredHost withLeases(UnaryOperator<Lease> adjust) {
    List<RegisteredInstance> changed =
        instances.stream()
            .map(it -> new RegisteredInstance(it.name(), it.service(), adjust.apply(it.lease())))
            .toList();
    return new RegisteredHost(key, addresses, source, owner, adjust.apply(lease), changed);
  }

  public Registration registration() {
    List<RegisteredService> services = new ArrayList<>();
    for (RegisteredInstance instance : instances) {
      RegisteredInstance.Service service = instance.service();
      if (service != null) {
        long receivedAt = instance.lease().receivedAt();
        services.add(
            new RegisteredService(service.srv(), service.txt(), service.browseNames(), receivedAt));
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

  private RegisteredHost withInstances(List<RegisteredInstance> newInstances) {
    return new RegisteredHost(key, addresses, source, owner, lease, newInstances);
  }
}
