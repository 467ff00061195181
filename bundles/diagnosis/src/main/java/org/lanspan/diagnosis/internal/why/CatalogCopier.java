package org.lanspan.diagnosis.internal.why;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.lanspan.api.policy.Catalog;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.RecordLookup;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Copies the best-matching services out of a link's cache or the registrar, each with one PTR and
 * no TXT. A copy of all that a flooded link has would not fit the heap. The records of one name
 * share that name's bytes.
 */
final class CatalogCopier implements RecordLookup {
  private static final int MAX_ADDRESSES = 16;

  private record Rank(ServicePattern.Fit fit, Name name) {}

  private record Chosen(Name name, Optional<SRVRecord> srv, List<Record> pointers) {}

  private final Catalog catalog;
  private final Optional<ServicePattern> pattern;
  private final int room;
  private final Map<Name, Chosen> chosen = new HashMap<>();
  private final TreeSet<Rank> ranks =
      new TreeSet<>(Comparator.comparing(Rank::fit).thenComparing(Rank::name));
  private final Map<Name, Device> hosts = new HashMap<>();
  private final Map<Name, Record> aliases = new HashMap<>();
  private int listed;

  CatalogCopier(Catalog catalog, Optional<ServicePattern> pattern, int room) {
    this.catalog = catalog;
    this.pattern = pattern;
    this.room = room;
  }

  @Override
  public List<Record> find(Name name, int type) {
    Stream<? extends Record> found =
        switch (type) {
          case Type.SRV -> Stream.ofNullable(chosen.get(name)).flatMap(it -> it.srv().stream());
          case Type.CNAME -> Stream.ofNullable(aliases.get(name));
          default -> Stream.ofNullable(hosts.get(name)).flatMap(it -> it.addressRecords().stream());
        };
    return found.filter(it -> it.getType() == type).map(Record.class::cast).toList();
  }

  CatalogSnapshot copy() {
    // With its host a service fits at least as well, so one that is dropped cannot come back.
    catalog.records(Type.SRV).forEach(record -> offer((SRVRecord) record));
    catalog.records(Type.PTR).forEach(record -> offer((PTRRecord) record));
    copyHosts();
    List<ServiceInstance> services =
        chosen.values().stream()
            .map(it -> ServiceInstance.read(this, it.name(), it.pointers()))
            .sorted(Comparator.comparing(ServiceInstance::name))
            .toList();
    return new CatalogSnapshot(
        AddressFilter.of(catalog),
        catalog.visibleTo(),
        services,
        hosts,
        Math.max(0, listed - (int) services.stream().filter(CatalogSnapshot::isListed).count()),
        catalog.records(Type.ANY).findAny().isEmpty(),
        new HashMap<>());
  }

  private void offer(SRVRecord srv) {
    Name name = srv.getName();
    if (DnsSdName.kindOf(name) == DnsSdName.Kind.INSTANCE && !chosen.containsKey(name)) {
      choose(new Chosen(name, Optional.of(srv), List.of()));
    }
  }

  private void offer(PTRRecord pointer) {
    DnsSdName owner = DnsSdName.of(pointer.getName());
    if (!owner.lists(pointer.getTarget())) {
      return;
    }
    // A subtype's PTR would count it again.
    listed += owner.kind() == DnsSdName.Kind.SERVICE_TYPE ? 1 : 0;
    Chosen known = chosen.get(pointer.getTarget());
    if (known == null) {
      choose(new Chosen(pointer.getTarget(), Optional.empty(), List.of(pointer)));
    } else {
      Record sharingName = new PTRRecord(owner.name(), DClass.IN, pointer.getTTL(), known.name());
      chosen.put(known.name(), new Chosen(known.name(), known.srv(), List.of(sharingName)));
    }
  }

  private void choose(Chosen service) {
    Optional<Name> host = service.srv().map(SRVRecord::getTarget);
    ServicePattern.Fit fit =
        pattern.map(it -> it.fit(service.name(), host)).orElse(ServicePattern.Fit.NONE);
    chosen.put(service.name(), service);
    ranks.add(new Rank(fit, service.name()));
    if (ranks.size() > room) {
      chosen.remove(ranks.last().name());
      ranks.remove(ranks.last());
    }
  }

  /** A catalog is read by type, so each step along the aliases is one more pass over it. */
  private void copyHosts() {
    Set<Name> names = new HashSet<>();
    chosen.values().forEach(it -> it.srv().ifPresent(srv -> names.add(srv.getTarget())));
    copyAddresses(names, room);
    for (int step = 0; step < Device.MAX_ALIASES && followAliases(names); step++) {
      copyAddresses(names, 0);
    }
  }

  /** Other hosts are kept up to this many in all: one may hold a shared host's name. */
  private void copyAddresses(Set<Name> names, int most) {
    Map<Name, List<InetAddress>> addresses = new HashMap<>();
    names.forEach(name -> addresses.put(name, new ArrayList<>(0)));
    for (int type : List.of(Type.A, Type.AAAA)) {
      catalog
          .records(type)
          .forEach(
              record -> {
                if (addresses.size() < most) {
                  addresses.putIfAbsent(record.getName(), new ArrayList<>(1));
                }
                List<InetAddress> known = addresses.get(record.getName());
                if (known != null && known.size() < MAX_ADDRESSES) {
                  known.add(Device.address(record));
                }
              });
    }
    addresses.forEach(
        (name, found) -> {
          if (!found.isEmpty()) {
            hosts.put(name, Device.of(name, found, 0));
          }
          found.clear();
        });
  }

  /** Replaces the names by the targets of those that are aliases, and says whether any is. */
  private boolean followAliases(Set<Name> names) {
    Set<Name> addressless = new HashSet<>(names);
    addressless.removeIf(name -> hosts.containsKey(name) || aliases.containsKey(name));
    names.clear();
    catalog
        .records(Type.CNAME)
        .forEach(
            alias -> {
              if (addressless.remove(alias.getName())) {
                aliases.put(alias.getName(), alias);
                names.add(((CNAMERecord) alias).getTarget());
              }
            });
    return !names.isEmpty();
  }
}
