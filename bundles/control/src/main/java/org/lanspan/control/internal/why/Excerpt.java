package org.lanspan.control.internal.why;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.policy.Catalog;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Copies the instances of a catalog that fit best, each of them whole. A copy of all that a flooded
 * link has would not fit the heap.
 */
final class Excerpt {
  private static final int MAX_ADDRESSES = 16;
  private static final int MAX_ALIASES = 4;

  private record Rank(Wanted.Fit fit, Name name) {}

  private final Catalog catalog;
  private final Function<Instance, Wanted.Fit> fit;
  private final int room;
  private final Map<Name, Instance> chosen = new HashMap<>();
  private final TreeSet<Rank> ranks =
      new TreeSet<>(Comparator.comparing(Rank::fit).thenComparing(Rank::name));
  private final Map<Name, List<InetAddress>> addresses = new HashMap<>();
  private int listed;

  private Excerpt(Catalog catalog, Function<Instance, Wanted.Fit> fit, int room) {
    this.catalog = catalog;
    this.fit = fit;
    this.room = room;
  }

  static Source of(Catalog catalog, Function<Instance, Wanted.Fit> fit, int room) {
    Excerpt excerpt = new Excerpt(catalog, fit, room);
    // With its host an instance fits at least as well, so one that is dropped cannot come back.
    catalog.records(Type.SRV).forEach(record -> excerpt.locate((SRVRecord) record));
    catalog.records(Type.PTR).forEach(record -> excerpt.list((PTRRecord) record));
    List<Instance> instances = excerpt.withAddresses();
    return new Source(
        catalog.linkName(),
        catalog.visibleTo(),
        catalog.suppression(),
        instances,
        excerpt.addresses,
        Math.max(0, excerpt.listed - (int) instances.stream().filter(Instance::listed).count()),
        catalog.records(Type.ANY).findAny().isEmpty());
  }

  private void locate(SRVRecord srv) {
    if (Instance.isInstanceName(srv.getName()) && !chosen.containsKey(srv.getName())) {
      offer(new Instance(srv.getName(), false, Optional.of(srv), List.of(), false));
    }
  }

  private void list(PTRRecord ptr) {
    Name name = ptr.getTarget();
    if (!Instance.isInstanceName(name)) {
      return;
    }
    // A subtype's PTR would count it again.
    listed += name.subdomain(ptr.getName()) ? 1 : 0;
    Instance known = chosen.get(name);
    if (known == null) {
      offer(new Instance(name, true, Optional.empty(), List.of(), false));
    } else {
      chosen.put(name, new Instance(known.name(), true, known.srv(), List.of(), false));
    }
  }

  private void offer(Instance instance) {
    chosen.put(instance.name(), instance);
    ranks.add(new Rank(fit.apply(instance), instance.name()));
    if (ranks.size() > room) {
      chosen.remove(ranks.last().name());
      ranks.remove(ranks.last());
    }
  }

  /** In order of type and name. */
  private List<Instance> withAddresses() {
    Map<Name, Name> hosts = hostsBehindAliases();
    hosts.values().forEach(host -> addresses.put(host, new ArrayList<>(0)));
    for (int type : List.of(Type.A, Type.AAAA)) {
      catalog.records(type).forEach(this::note);
    }
    List<Instance> instances = new ArrayList<>();
    for (Instance bare : chosen.values()) {
      Optional<Name> host = bare.srv().map(srv -> hosts.get(srv.getTarget()));
      instances.add(
          new Instance(
              bare.name(),
              bare.listed(),
              bare.srv(),
              host.map(addresses::get).orElse(List.of()),
              host.filter(it -> !it.subdomain(Names.LOCAL)).isPresent()));
    }
    instances.sort(Comparator.comparing(Instance::name));
    return instances;
  }

  /** For each SRV's target, the name that has its addresses. */
  private Map<Name, Name> hostsBehindAliases() {
    Map<Name, Name> hosts = new HashMap<>();
    for (Instance instance : chosen.values()) {
      instance.srv().ifPresent(srv -> hosts.put(srv.getTarget(), srv.getTarget()));
    }
    for (int i = 0; i < MAX_ALIASES; i++) {
      Map<Name, Name> next = new HashMap<>();
      hosts.values().forEach(host -> next.put(host, host));
      catalog
          .records(Type.CNAME)
          .forEach(alias -> next.replace(alias.getName(), ((CNAMERecord) alias).getTarget()));
      if (next.entrySet().stream().allMatch(step -> step.getKey().equals(step.getValue()))) {
        break;
      }
      hosts.replaceAll((target, host) -> next.getOrDefault(host, host));
    }
    return hosts;
  }

  /** A host with no service is kept while there is room: it may hold a shared host's name. */
  private void note(Record address) {
    if (addresses.size() < room) {
      addresses.putIfAbsent(address.getName(), new ArrayList<>(1));
    }
    List<InetAddress> known = addresses.get(address.getName());
    if (known != null && known.size() < MAX_ADDRESSES) {
      known.add(Addresses.of(Rdata.of(address)));
    }
  }
}
