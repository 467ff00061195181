package org.lanspan.srp.internal.zone;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.policy.Sight;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegisteredInstance;
import org.lanspan.srp.internal.registry.Registry;
import org.lanspan.srp.internal.update.RegistrarSettings;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Builds the DNS records of the SRP registry that one client may see, under one domain. What is
 * hidden from it is treated as not registered.
 */
record VisibleRecords(
    Registry registry, RegistrarSettings settings, Name domain, Visibility visibility) {
  static final Visibility OPERATOR =
      new Visibility(Sight.ALL, AddressFilter.REGISTRATIONS, Visibility.Route.UNICAST);

  /** More would not fit any response that a client is likely to want. */
  private static final int MAX_RESOLVED = 32;

  private static final long NSEC_TTL = 10;

  /** Every record of the question's name. They have its letter case. */
  List<Record> at(RegistryQuestion question) {
    Name name = question.name();
    return question.reverse()
        ? ReverseZones.address(name).map(address -> reverse(name, address)).orElse(List.of())
        : at(name);
  }

  /** Those of a name's records that answer the question. */
  static List<Record> select(List<Record> all, RegistryQuestion question) {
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

  private List<Record> everythingOf(RegisteredHost host) {
    List<Record> records = new ArrayList<>();
    Device device = host.device();
    device.addressRecords().forEach(it -> records.add(copy(it, host.name(), ttlOf(host))));
    for (RegisteredInstance instance : host.instances()) {
      ServiceInstance service = instance.on(device);
      Stream.concat(service.records().stream(), service.pointers().stream())
          .forEach(it -> records.add(ServiceInstance.withTtl(it, ttlOf(host, instance))));
    }
    return records;
  }

  private List<Record> at(Name name) {
    List<Record> records = new ArrayList<>();
    Name local = Names.move(name, domain, Names.LOCAL).orElse(Names.LOCAL);
    RegisteredHost host = registry.holder(local).orElse(null);
    if (host != null) {
      host.instance(local)
          .ifPresentOrElse(
              instance -> describeService(host, instance, name, records),
              () -> describeHost(host, name, records));
    }
    if (local.equals(Names.TYPE_LIST)) {
      Stream<Name> types =
          registry.serviceTypes().filter(type -> registry.instancesOf(type).anyMatch(this::lists));
      records.addAll(pointers(name, settings.ttl().min(), types));
    }
    List<Name> instances = registry.instancesOf(local).filter(this::lists).toList();
    // One set has one TTL (RFC 9665 §4).
    long ttl = instances.stream().mapToLong(this::ttlOf).min().orElse(0);
    records.addAll(pointers(name, ttl, instances.stream()));
    return records;
  }

  /** The PTRs from an address to its hosts (RFC 9665 §3.3.6). */
  private List<Record> reverse(Name name, InetAddress address) {
    List<RegisteredHost> hosts =
        registry.hosts().stream()
            .filter(host -> host.addresses().contains(address) && shows(host, address))
            .toList();
    long ttl = hosts.stream().mapToLong(this::ttlOf).min().orElse(0);
    return pointers(name, ttl, hosts.stream().map(RegisteredHost::name));
  }

  private boolean shows(RegisteredHost host, InetAddress address) {
    return decide(host) instanceof Decision.Shown shown
        && shown.addressRecords().stream().map(Device::address).anyMatch(address::equals);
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

  private void describeHost(RegisteredHost host, Name name, List<Record> records) {
    Decision decision = decide(host);
    if (decision instanceof Decision.Shown shown) {
      shown.addressRecords().stream()
          .sorted(Comparator.comparingInt(Record::getType))
          .forEach(address -> records.add(copy(address, name, ttlOf(host))));
    }
    if (decision instanceof Decision.Shown || visibility.seesEveryHost()) {
      records.add(copy(host.key(), name, ttlOf(host)));
    }
  }

  private void describeService(
      RegisteredHost host, RegisteredInstance instance, Name name, List<Record> records) {
    ServiceInstance service = instance.on(host.device());
    Decision decision = visibility.decide(service);
    long ttl = ttlOf(host, instance);
    Name target = Names.move(host.name(), Names.LOCAL, domain).orElse(null);
    if (decision instanceof Decision.Shown && target != null) {
      SRVRecord srv = service.srv().orElseThrow();
      records.add(
          new SRVRecord(
              name, DClass.IN, ttl, srv.getPriority(), srv.getWeight(), srv.getPort(), target));
      service.txt().forEach(txt -> records.add(copy(txt, name, ttl)));
    }
    if (!(decision instanceof Decision.NoRule)) {
      records.add(copy(host.key(), name, ttl));
    }
  }

  /** A service that the client cannot reach is left out (RFC 8766 §5.5.2). */
  private boolean lists(Name instance) {
    RegisteredHost host = registry.holder(instance).orElseThrow();
    return visibility.decide(host.instance(instance).orElseThrow().on(host.device()))
        instanceof Decision.Shown;
  }

  private Decision decide(RegisteredHost host) {
    Device device = host.device();
    return visibility.decide(
        device,
        () ->
            host.instances().stream().filter(it -> it.service() != null).map(it -> it.on(device)));
  }

  private long ttlOf(RegisteredHost host) {
    return settings.ttl(host.key().getTTL(), host.lease());
  }

  private long ttlOf(Name instanceName) {
    RegisteredHost host = registry.holder(instanceName).orElseThrow();
    return ttlOf(host, host.instance(instanceName).orElseThrow());
  }

  private long ttlOf(RegisteredHost host, RegisteredInstance instance) {
    RegisteredInstance.Service service = instance.service();
    Record asked = service == null ? host.key() : service.srv();
    return settings.ttl(asked.getTTL(), instance.lease());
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
