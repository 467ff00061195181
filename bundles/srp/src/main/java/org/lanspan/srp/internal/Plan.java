package org.lanspan.srp.internal;

import static org.lanspan.srp.internal.Rejection.Cause.NAME_TAKEN;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Name;

/**
 * What an update would do to the registry.
 *
 * @param after null if the host and its key go
 * @param onlyRefreshes whether nothing but the times of running leases changes
 */
record Plan(@Nullable Host before, @Nullable Host after, Edit edit, boolean onlyRefreshes) {
  /** First come, first served (RFC 9665 §3.3.3). */
  static void checkNames(Update update, Registry registry) throws Rejection {
    for (Name name : update.names()) {
      if (registry
          .holder(name)
          .filter(host -> !Host.sameKey(host.key(), update.key()))
          .isPresent()) {
        throw NAME_TAKEN.because(
            Domains.text(name) + " is held by another key; 'lanspan srp release' frees it");
      }
    }
  }

  static Plan of(Update update, InetAddress source, Lease lease, Registry registry)
      throws Rejection {
    checkNames(update, registry);
    Host before = registry.host(update.host()).orElse(null);
    // A device that has renamed its host takes its instances along.
    List<Host> hosts =
        new ArrayList<>(registry.othersWithout(update.host(), update.instanceNames()));
    if (lease.keySeconds() == 0) {
      Edit edit = new Edit(hosts, List.of(update.host()));
      return new Plan(before, null, edit, before == null && hosts.isEmpty());
    }
    List<InetAddress> addresses =
        update.addresses().stream().filter(address -> isUsable(address, source)).toList();
    Host proposed =
        new Host(
            update.key(),
            addresses,
            source,
            update.owner(),
            lease,
            instances(before, update, lease));
    Host after = lease.running() ? proposed : proposed.ended().withLeases(each -> lease);
    boolean onlyRefreshes = hosts.isEmpty() && before != null && HostCodec.alike(before, after);
    hosts.add(after);
    return new Plan(before, after, new Edit(hosts, List.of()), onlyRefreshes);
  }

  /** Those that the update does not name keep their own leases (RFC 9665 §5.1). */
  private static List<Instance> instances(@Nullable Host before, Update update, Lease lease) {
    Map<Name, Instance> instances = new LinkedHashMap<>();
    if (before != null) {
      before.instances().forEach(instance -> instances.put(instance.name(), instance));
    }
    for (Update.Claim claim : update.claims()) {
      Instance instance = new Instance(claim.name(), claim.service(), lease);
      if (claim.keepsName()) {
        instances.put(claim.name(), claim.service() == null ? instance.ended() : instance);
      } else {
        instances.remove(claim.name());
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
