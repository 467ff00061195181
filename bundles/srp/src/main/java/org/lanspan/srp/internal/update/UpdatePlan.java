package org.lanspan.srp.internal.update;

import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.NAME_TAKEN;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.srp.internal.registry.ChangeCodec;
import org.lanspan.srp.internal.registry.Lease;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegisteredInstance;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.Registry;
import org.lanspan.srp.internal.registry.RegistryChange;
import org.lanspan.srp.internal.registry.UpdateRejection;
import org.xbill.DNS.Name;

/**
 * Checks that an SRP Update's names are not another key's, and works out the change that it would
 * make to the registry.
 *
 * @param after null if the host and its key go
 * @param onlyRefreshes whether nothing but the times of running leases changes
 */
record UpdatePlan(
    @Nullable RegisteredHost before,
    @Nullable RegisteredHost after,
    RegistryChange change,
    boolean onlyRefreshes) {
  /** First come, first served (RFC 9665 §3.3.3). */
  static void checkNames(SrpUpdate update, Registry registry) throws UpdateRejection {
    for (Name name : update.names()) {
      RegisteredHost holder = registry.holder(name).orElse(null);
      if (holder != null && !RegisteredHost.sameKey(holder.key(), update.key())) {
        String text = RegistrationDomains.text(name);
        throw NAME_TAKEN.because(text + " is held by another key; 'lanspan srp release' frees it");
      }
    }
  }

  static UpdatePlan of(SrpUpdate update, InetAddress source, Lease lease, Registry registry)
      throws UpdateRejection {
    checkNames(update, registry);
    RegisteredHost before = registry.host(update.host()).orElse(null);
    // A device that has renamed its host takes its instances along.
    List<RegisteredHost> hosts =
        new ArrayList<>(registry.othersWithout(update.host(), update.instanceNames()));
    if (lease.keySeconds() == 0) {
      RegistryChange change = new RegistryChange(hosts, List.of(update.host()));
      return new UpdatePlan(before, null, change, before == null && hosts.isEmpty());
    }
    List<InetAddress> addresses =
        update.addresses().stream().filter(address -> isUsable(address, source)).toList();
    List<RegisteredInstance> instances = instances(before, update, lease);
    RegisteredHost proposed =
        new RegisteredHost(update.key(), addresses, source, update.owner(), lease, instances);
    RegisteredHost after = lease.running() ? proposed : proposed.ended().withLeases(each -> lease);
    boolean onlyRefreshes =
        hosts.isEmpty() && before != null && ChangeCodec.sameButForRefresh(before, after);
    hosts.add(after);
    return new UpdatePlan(before, after, new RegistryChange(hosts, List.of()), onlyRefreshes);
  }

  /** Those that the update does not name keep their own leases (RFC 9665 §5.1). */
  private static List<RegisteredInstance> instances(
      @Nullable RegisteredHost before, SrpUpdate update, Lease lease) {
    Map<Name, RegisteredInstance> instances = new LinkedHashMap<>();
    if (before != null) {
      before.instances().forEach(instance -> instances.put(instance.name(), instance));
    }
    for (SrpUpdate.ServiceDescription description : update.services()) {
      RegisteredInstance instance =
          new RegisteredInstance(description.name(), description.service(), lease);
      if (description.keepsName()) {
        instances.put(
            description.name(), description.service() == null ? instance.ended() : instance);
      } else {
        instances.remove(description.name());
      }
    }
    return List.copyOf(instances.values());
  }

  private static boolean isUsable(InetAddress address, InetAddress source) {
    return !address.isAnyLocalAddress()
        && !address.isMulticastAddress()
        && (!address.isLoopbackAddress() || source.isLoopbackAddress());
  }
}
