package org.lanspan.srp.internal.zone;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegisteredInstance;
import org.xbill.DNS.Name;

/** Finds the registered instances of a service type or subtype. */
final class BrowseIndex {
  private final Map<Name, Set<Name>> instances = new HashMap<>();

  void changed(@Nullable RegisteredHost before, @Nullable RegisteredHost after) {
    for (RegisteredInstance instance :
        before == null ? List.<RegisteredInstance>of() : before.instances()) {
      for (Name browseName : instance.browseNames()) {
        instances.computeIfPresent(
            browseName, (name, set) -> set.remove(instance.name()) && set.isEmpty() ? null : set);
      }
    }
    for (RegisteredInstance instance :
        after == null ? List.<RegisteredInstance>of() : after.instances()) {
      for (Name browseName : instance.browseNames()) {
        instances.computeIfAbsent(browseName, name -> new TreeSet<>()).add(instance.name());
      }
    }
  }

  Stream<Name> types() {
    return instances.keySet().stream()
        .filter(name -> DnsSdName.kindOf(name) == DnsSdName.Kind.SERVICE_TYPE)
        .sorted();
  }

  /** In canonical order. */
  Stream<Name> instancesOf(Name browseName) {
    return instances.getOrDefault(browseName, Set.of()).stream();
  }
}
