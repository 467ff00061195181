package org.lanspan.srp.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.DnsSdName;
import org.xbill.DNS.Name;

/** The registered instances of each service type and subtype. */
final class BrowseIndex {
  private final Map<Name, Set<Name>> instances = new HashMap<>();

  void changed(@Nullable Host before, @Nullable Host after) {
    for (Instance instance : before == null ? List.<Instance>of() : before.instances()) {
      for (Name browseName : instance.browseNames()) {
        instances.computeIfPresent(
            browseName, (name, set) -> set.remove(instance.name()) && set.isEmpty() ? null : set);
      }
    }
    for (Instance instance : after == null ? List.<Instance>of() : after.instances()) {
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
