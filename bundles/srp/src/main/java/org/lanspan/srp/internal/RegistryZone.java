package org.lanspan.srp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.Zone;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.ReverseMap;
import org.xbill.DNS.Type;

/** The registry as a {@link Zone}: under both domains, and in any reverse zones. */
final class RegistryZone implements Zone, Registry.Listener {
  private static final long NSEC_TTL = 10;
  private static final Answer NO_NAME =
      new Answer.NoData("nothing is registered by this name", true);
  private static final Answer NO_TYPE = new Answer.NoData("the name has no such record", false);

  private final Supplier<Policy> policy;
  private final ZoneRecords records;
  private final Watches watches;
  private @Nullable ZoneHost server;
  private @Nullable Domains domains;
  private List<Apex> apexes = List.of();
  private long version;

  RegistryZone(Scheduler clock, Registry registry, Supplier<Policy> policy) {
    this.policy = policy;
    records = new ZoneRecords(registry, policy);
    watches = new Watches(clock);
  }

  /** Empty before a DNS server is known, or if its domain leaves no room for the default zone. */
  Optional<Domains> domains() {
    return Optional.ofNullable(domains);
  }

  boolean lacksName() {
    return server != null && domains == null;
  }

  void policyChanged() {
    List<Apex> before = apexes();
    findDomains();
    version++;
    watches.touch(subject -> true);
    if (server != null && (!before.equals(apexes()) || !policy.get().reverse().isEmpty())) {
      server.zoneChanged();
    }
  }

  void close() {
    version++;
    watches.close();
  }

  @Override
  public Cancellable attach(ZoneHost host) {
    server = host;
    findDomains();
    return () -> server = server == host ? null : server;
  }

  @Override
  public List<Apex> apexes() {
    return apexes;
  }

  @Override
  public boolean covers(Apex apex, Name name) {
    return apex.role() != Apex.Role.REVERSE || ReverseZones.covers(policy.get().reverse(), name);
  }

  @Override
  public Cancellable answer(Apex apex, Query query, Consumer<Answer> reply) {
    List<Record> all = at(apex, query.name());
    List<Record> found = select(all, query);
    long asOf = version;
    if (found.isEmpty()) {
      reply.accept(all.isEmpty() ? NO_NAME : NO_TYPE);
    } else {
      List<Record> more = records.additionals(found, apex.name());
      reply.accept(new Answer.Found(found, more, () -> version == asOf));
    }
    return Cancellable.DONE;
  }

  @Override
  public Cancellable watch(Apex apex, Query query, Watcher watcher) {
    Name name = query.name();
    Name subject =
        apex.role() == Apex.Role.REVERSE
            ? name
            : Names.move(name, apex.name(), Names.LOCAL).orElse(name);
    return watches.add(query, subject, () -> select(at(apex, name), query), watcher);
  }

  @Override
  public void changed(Name name, @Nullable Host before, @Nullable Host after) {
    if (before != null && after != null && HostCodec.alike(before, after)) {
      return;
    }
    version++;
    records.changed(before, after);
    Set<Name> touched = new HashSet<>(List.of(name, ZoneRecords.TYPES));
    for (Host host : Stream.concat(Stream.ofNullable(before), Stream.ofNullable(after)).toList()) {
      if (!policy.get().reverse().isEmpty()) {
        host.addresses().forEach(address -> touched.add(ReverseMap.fromAddress(address)));
      }
      for (Instance instance : host.instances()) {
        touched.add(instance.name());
        touched.addAll(instance.browseNames());
      }
    }
    watches.touch(touched::contains);
  }

  private void findDomains() {
    ZoneHost host = server;
    if (host != null) {
      domains =
          policy
              .get()
              .zone()
              .or(() -> Names.child("srp".getBytes(UTF_8), host.domain()))
              .map(zone -> new Domains(zone, host.hostname()))
              .orElse(null);
    }
    Map<Name, Apex> byName = new LinkedHashMap<>();
    if (domains != null) {
      // Only one domain is for browsing, or every service would be listed twice.
      byName.put(domains.zone(), new Apex(domains.zone(), Apex.Role.SERVICES, List.of()));
      byName.putIfAbsent(Domains.DEFAULT, new Apex(Domains.DEFAULT, Apex.Role.HOSTS, List.of()));
      policy.get().reverse().stream()
          .flatMap(prefix -> ReverseZones.apexes(prefix).stream())
          .forEach(name -> byName.putIfAbsent(name, new Apex(name, Apex.Role.REVERSE, List.of())));
    }
    apexes = List.copyOf(byName.values());
  }

  private List<Record> at(Apex apex, Name name) {
    if (apex.role() != Apex.Role.REVERSE) {
      return records.at(name, apex.name());
    }
    return ReverseZones.address(name)
        .flatMap(address -> domains().map(known -> records.reverse(name, address, known.zone())))
        .orElse(List.of());
  }

  private static List<Record> select(List<Record> all, Query query) {
    int type = query.type();
    if (type != Type.NSEC) {
      return all.stream().filter(record -> type == Type.ANY || record.getType() == type).toList();
    }
    // It speaks of this one name (RFC 8766 §5.5.3).
    Name name = query.name();
    int[] types =
        IntStream.concat(all.stream().mapToInt(Record::getType), IntStream.of(type)).toArray();
    long ttl = all.stream().mapToLong(Record::getTTL).reduce(NSEC_TTL, Math::min);
    return List.of(
        new NSECRecord(name, DClass.IN, ttl, Names.child(new byte[1], name).orElse(name), types));
  }
}
