package org.lanspan.srp.internal;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.policy.Sight;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * The registry as the DNS records that one client sees under one domain. What is hidden from it is
 * treated as not registered.
 */
record ZoneRecords(
    Registry registry, BrowseIndex index, Settings settings, Name domain, Sight sight) {
  /** More would not fit any response that a client is likely to want. */
  private static final int MAX_RESOLVED = 32;

  private static final long NSEC_TTL = 10;

  /** Every record of the question's name. They have its letter case. */
  List<Record> at(Question question) {
    Name name = question.name();
    return question.reverse()
        ? ReverseZones.address(name).map(address -> reverse(name, address)).orElse(List.of())
        : at(name);
  }

  /** Those of a name's records that answer the question. */
  static List<Record> select(List<Record> all, Question question) {
    int type = question.type();
    if (type != Type.NSEC) {
      return all.stream().filter(record -> type == Type.ANY || record.getType() == type).toList();
    }
    // It speaks of this one name (RFC 8766 §5.5.3).
    Name name = question.name();
    int[] types =
        IntStream.concat(all.stream().mapToInt(Record::getType), IntStream.of(type)).toArray();
    long ttl = all.stream().mapToLong(Record::getTTL).reduce(NSEC_TTL, Math::min);
    return List.of(new NSECRecord(name, DClass.IN, ttl, Names.successor(name), types));
  }

  /** What a client would ask next (RFC 6763 §12). */
  List<Record> additionals(List<Record> answers) {
    Set<Record> more = new LinkedHashSet<>();
    for (Record answer : answers.subList(0, Math.min(answers.size(), MAX_RESOLVED))) {
      if (answer instanceof PTRRecord pointer) {
        addTarget(pointer.getTarget(), more);
      } else if (answer instanceof SRVRecord srv) {
        addTarget(srv.getTarget(), more);
      }
    }
    return List.copyOf(more);
  }

  /** Every registered record but the keys, whether or not it is of use to anyone. */
  Stream<Record> everything() {
    return registry.hosts().stream().flatMap(host -> everythingOf(host).stream());
  }

  private List<Record> everythingOf(Host host) {
    List<Record> records = new ArrayList<>();
    addAddresses(host, host.addresses(), host.name(), records);
    for (Instance instance : host.instances()) {
      addService(host, instance, instance.name(), records);
      for (Name owner : instance.browseNames()) {
        records.add(new PTRRecord(owner, DClass.IN, ttlOf(host, instance), instance.name()));
      }
    }
    return records;
  }

  private List<Record> at(Name name) {
    List<Record> records = new ArrayList<>();
    Name local = Names.move(name, domain, Names.LOCAL).orElse(Names.LOCAL);
    registry.holder(local).ifPresent(host -> describe(host, local, name, records));
    if (local.equals(Names.TYPE_LIST)) {
      Stream<Name> types =
          index.types().filter(type -> index.instancesOf(type).anyMatch(this::lists));
      records.addAll(pointers(name, settings.ttl().min(), types));
    }
    List<Name> instances = index.instancesOf(local).filter(this::lists).toList();
    // One set has one TTL (RFC 9665 §4).
    long ttl = instances.stream().mapToLong(this::ttlOf).min().orElse(0);
    records.addAll(pointers(name, ttl, instances.stream()));
    return records;
  }

  /** The PTRs from an address to its hosts (RFC 9665 §3.3.6). */
  private List<Record> reverse(Name name, InetAddress address) {
    List<Host> hosts =
        registry.hosts().stream()
            .filter(host -> host.addresses().contains(address) && shows(host))
            .toList();
    long ttl = hosts.stream().mapToLong(this::ttlOf).min().orElse(0);
    return pointers(name, ttl, hosts.stream().map(Host::name));
  }

  private void addTarget(Name target, Set<Record> more) {
    if (Names.move(target, domain, Names.LOCAL).flatMap(registry::holder).isEmpty()) {
      return;
    }
    List<Record> records = at(target);
    records.removeIf(record -> record.getType() == Type.KEY);
    more.addAll(records);
    more.addAll(additionals(records));
  }

  private void describe(Host host, Name local, Name name, List<Record> records) {
    Instance instance = host.instance(local).orElse(null);
    if (instance == null ? !shows(host) : !sight.shows(local)) {
      return;
    }
    if (instance == null) {
      addAddresses(host, host.publishedAddresses(), name, records);
    } else if (host.isReachable()) {
      addService(host, instance, name, records);
    }
    records.add(copy(host.key(), name, instance == null ? ttlOf(host) : ttlOf(host, instance)));
  }

  private void addAddresses(
      Host host, List<InetAddress> addresses, Name name, List<Record> records) {
    long ttl = ttlOf(host);
    addresses.stream()
        .filter(address -> address instanceof Inet4Address)
        .forEach(address -> records.add(new ARecord(name, DClass.IN, ttl, address)));
    addresses.stream()
        .filter(address -> !(address instanceof Inet4Address))
        .forEach(address -> records.add(new AAAARecord(name, DClass.IN, ttl, address)));
  }

  private void addService(Host host, Instance instance, Name name, List<Record> records) {
    Instance.Service service = instance.service();
    Name target = Names.move(host.name(), Names.LOCAL, domain).orElse(null);
    if (service != null && target != null) {
      long ttl = ttlOf(host, instance);
      SRVRecord srv = service.srv();
      records.add(
          new SRVRecord(
              name, DClass.IN, ttl, srv.getPriority(), srv.getWeight(), srv.getPort(), target));
      service.txt().forEach(txt -> records.add(copy(txt, name, ttl)));
    }
  }

  /** A service that no other link can reach is left out (RFC 8766 §5.5.2). */
  private boolean lists(Name instance) {
    return sight.shows(instance) && registry.holder(instance).orElseThrow().isReachable();
  }

  /** A share shows a host only through one of its services. */
  private boolean shows(Host host) {
    return sight instanceof Sight.All
        || host.instances().stream().anyMatch(each -> each.service() != null && lists(each.name()));
  }

  private long ttlOf(Host host) {
    return ttl(host.key(), host.lease());
  }

  private long ttlOf(Name instanceName) {
    Host host = registry.holder(instanceName).orElseThrow();
    return ttlOf(host, host.instance(instanceName).orElseThrow());
  }

  private long ttlOf(Host host, Instance instance) {
    Instance.Service service = instance.service();
    return ttl(service == null ? host.key() : service.srv(), instance.lease());
  }

  private long ttl(Record asked, Lease lease) {
    return settings.ttl(asked.getTTL(), lease);
  }

  private List<Record> pointers(Name name, long ttl, Stream<Name> targets) {
    return targets
        .flatMap(target -> Names.move(target, Names.LOCAL, domain).stream())
        .<Record>map(target -> new PTRRecord(name, DClass.IN, ttl, target))
        .toList();
  }

  private static Record copy(Record record, Name name, long ttl) {
    return Record.newRecord(name, record.getType(), DClass.IN, ttl, Rdata.of(record));
  }
}
