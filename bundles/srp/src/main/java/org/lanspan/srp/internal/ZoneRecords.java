package org.lanspan.srp.internal;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** The registry as DNS records. */
final class ZoneRecords {
  /** RFC 6763 §9. */
  static final Name TYPES = Names.parse("_services._dns-sd._udp.local");

  /** More would not fit any response that a client is likely to want. */
  private static final int MAX_RESOLVED = 32;

  private final Registry registry;
  private final Supplier<Policy> policy;
  private final Map<Name, Set<Name>> instancesByBrowseName = new HashMap<>();

  ZoneRecords(Registry registry, Supplier<Policy> policy) {
    this.registry = registry;
    this.policy = policy;
  }

  void changed(@Nullable Host before, @Nullable Host after) {
    for (Instance instance : before == null ? List.<Instance>of() : before.instances()) {
      for (Name browseName : instance.browseNames()) {
        instancesByBrowseName.computeIfPresent(
            browseName, (name, set) -> set.remove(instance.name()) && set.isEmpty() ? null : set);
      }
    }
    for (Instance instance : after == null ? List.<Instance>of() : after.instances()) {
      for (Name browseName : instance.browseNames()) {
        instancesByBrowseName
            .computeIfAbsent(browseName, name -> new TreeSet<>())
            .add(instance.name());
      }
    }
  }

  /** Every record of a name in the domain. They have the name's letter case. */
  List<Record> at(Name name, Name domain) {
    List<Record> records = new ArrayList<>();
    Name local = Names.move(name, domain, Names.LOCAL).orElse(Names.LOCAL);
    registry.holder(local).ifPresent(host -> describe(host, local, name, domain, records));
    if (local.equals(TYPES)) {
      Stream<Name> types =
          instancesByBrowseName.keySet().stream().filter(type -> !Names.labelIs(type, 1, "_sub"));
      records.addAll(pointers(name, policy.get().ttl().min(), types.sorted(), domain));
    }
    Set<Name> instances = instancesByBrowseName.get(local);
    if (instances != null) {
      // One set has one TTL (RFC 9665 §4).
      long ttl = instances.stream().mapToLong(this::ttlOf).min().orElseThrow();
      records.addAll(pointers(name, ttl, instances.stream(), domain));
    }
    return records;
  }

  /** The PTRs from an address to its hosts (RFC 9665 §3.3.6). */
  List<Record> reverse(Name name, InetAddress address, Name domain) {
    List<Host> hosts =
        registry.hosts().stream().filter(host -> host.addresses().contains(address)).toList();
    long ttl = hosts.stream().mapToLong(this::ttlOf).min().orElse(0);
    return pointers(name, ttl, hosts.stream().map(Host::name), domain);
  }

  /** What a client would ask next (RFC 6763 §12). */
  List<Record> additionals(List<Record> answers, Name domain) {
    Set<Record> more = new LinkedHashSet<>();
    for (Record answer : answers.subList(0, Math.min(answers.size(), MAX_RESOLVED))) {
      if (answer instanceof PTRRecord pointer) {
        addTarget(pointer.getTarget(), domain, more);
      } else if (answer instanceof SRVRecord srv) {
        addTarget(srv.getTarget(), domain, more);
      }
    }
    return List.copyOf(more);
  }

  private void addTarget(Name target, Name domain, Set<Record> more) {
    if (Names.move(target, domain, Names.LOCAL).flatMap(registry::holder).isEmpty()) {
      return;
    }
    List<Record> records = at(target, domain);
    records.removeIf(record -> record.getType() == Type.KEY);
    more.addAll(records);
    more.addAll(additionals(records, domain));
  }

  private void describe(Host host, Name local, Name name, Name domain, List<Record> records) {
    Instance instance = host.instance(local).orElse(null);
    long ttl = instance == null ? ttlOf(host) : ttlOf(local);
    if (instance == null) {
      List<InetAddress> addresses = host.publishedAddresses();
      addresses.stream()
          .filter(Inet4Address.class::isInstance)
          .forEach(address -> records.add(new ARecord(name, DClass.IN, ttl, address)));
      addresses.stream()
          .filter(Inet6Address.class::isInstance)
          .forEach(address -> records.add(new AAAARecord(name, DClass.IN, ttl, address)));
    }
    Instance.Service service = instance == null ? null : instance.service();
    Name target = Names.move(host.name(), Names.LOCAL, domain).orElse(null);
    if (service != null && target != null) {
      SRVRecord srv = service.srv();
      records.add(
          new SRVRecord(
              name, DClass.IN, ttl, srv.getPriority(), srv.getWeight(), srv.getPort(), target));
      service.txt().forEach(txt -> records.add(copy(txt, name, ttl)));
    }
    records.add(copy(host.key(), name, ttl));
  }

  private long ttlOf(Host host) {
    return policy.get().ttl(host.key().getTTL(), host.lease());
  }

  private long ttlOf(Name instanceName) {
    Host host = registry.holder(instanceName).orElseThrow();
    Instance instance = host.instance(instanceName).orElseThrow();
    Instance.Service service = instance.service();
    return policy
        .get()
        .ttl((service == null ? host.key() : service.srv()).getTTL(), instance.lease());
  }

  private static List<Record> pointers(Name name, long ttl, Stream<Name> targets, Name domain) {
    return targets
        .flatMap(target -> Names.move(target, Names.LOCAL, domain).stream())
        .<Record>map(target -> new PTRRecord(name, DClass.IN, ttl, target))
        .toList();
  }

  private static Record copy(Record record, Name name, long ttl) {
    return Record.newRecord(name, record.getType(), DClass.IN, ttl, Rdata.of(record));
  }
}
