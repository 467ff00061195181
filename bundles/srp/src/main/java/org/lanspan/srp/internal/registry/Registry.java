package org.lanspan.srp.internal.registry;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.DnsSdName;
import org.xbill.DNS.Name;

/** The SRP registrations in memory, found by host name, instance name or service type. */
public final class Registry {
  /** Hears of each host that comes, changes or goes. */
  public interface Listener {
    void changed(Name name, @Nullable RegisteredHost before, @Nullable RegisteredHost after);
  }

  private final Map<Name, RegisteredHost> hosts = new LinkedHashMap<>();
  private final Map<Name, Name> hostOfInstance = new HashMap<>();
  private final Map<Name, Set<Name>> instancesByBrowseName = new HashMap<>();
  private final List<Listener> listeners = new ArrayList<>();

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  public Collection<RegisteredHost> hosts() {
    return Collections.unmodifiableCollection(hosts.values());
  }

  public Optional<RegisteredHost> host(Name name) {
    return Optional.ofNullable(hosts.get(name));
  }

  /** The host of this name, or the one with an instance of this name. */
  public Optional<RegisteredHost> holder(Name name) {
    return host(hostOfInstance.getOrDefault(name, name));
  }

  public Stream<Name> serviceTypes() {
    return instancesByBrowseName.keySet().stream()
        .filter(name -> DnsSdName.kindOf(name) == DnsSdName.Kind.SERVICE_TYPE)
        .sorted();
  }

  /** The instances of a service type or subtype, in canonical order. */
  public Stream<Name> instancesOf(Name browseName) {
    return instancesByBrowseName.getOrDefault(browseName, Set.of()).stream();
  }

  /** The other hosts that hold any of these instances, as they would be without them. */
  public List<RegisteredHost> othersWithout(Name host, List<Name> instances) {
    return instances.stream()
        .map(instance -> hostOfInstance.getOrDefault(instance, host))
        .filter(holder -> !holder.equals(host))
        .distinct()
        .flatMap(holder -> host(holder).stream())
        .map(holder -> holder.without(instances))
        .toList();
  }

  public void apply(RegistryChange change) {
    change.removed().forEach(name -> set(name, null));
    for (RegisteredHost host : change.hosts()) {
      // Stored changes can have gaps. An instance still has one holder: the latest.
      othersWithout(host.name(), host.instances().stream().map(RegisteredInstance::name).toList())
          .forEach(other -> set(other.name(), other));
      set(host.name(), host);
    }
  }

  private void set(Name name, @Nullable RegisteredHost after) {
    RegisteredHost before = after == null ? hosts.remove(name) : hosts.put(name, after);
    if (before != null) {
      before.instances().forEach(this::unindex);
    }
    if (after != null) {
      after.instances().forEach(instance -> index(instance, name));
    }
    listeners.forEach(listener -> listener.changed(name, before, after));
  }

  private void index(RegisteredInstance instance, Name host) {
    hostOfInstance.put(instance.name(), host);
    for (Name browseName : instance.browseNames()) {
      instancesByBrowseName
          .computeIfAbsent(browseName, name -> new TreeSet<>())
          .add(instance.name());
    }
  }

  private void unindex(RegisteredInstance instance) {
    hostOfInstance.remove(instance.name());
    for (Name browseName : instance.browseNames()) {
      instancesByBrowseName.computeIfPresent(
          browseName, (name, set) -> set.remove(instance.name()) && set.isEmpty() ? null : set);
    }
  }
}
