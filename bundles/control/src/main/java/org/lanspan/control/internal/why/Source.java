package org.lanspan.control.internal.why;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Suppression;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** What one {@link Catalog} held at one moment. */
public final class Source {
  private static final int MAX_ALIASES = 4;

  final String name;
  final Audience visibleTo;

  private final Suppression suppression;
  private final List<Record> records;
  private final Map<Name, List<Record>> byOwner = new HashMap<>();
  private final Set<Name> listed = new HashSet<>();

  Source(String name, Audience visibleTo, Suppression suppression, List<Record> records) {
    this.name = name;
    this.visibleTo = visibleTo;
    this.suppression = suppression;
    this.records = records;
    for (Record record : records) {
      if (record instanceof PTRRecord ptr) {
        listed.add(ptr.getTarget());
      } else if (record.getType() != Type.TXT) {
        byOwner.computeIfAbsent(record.getName(), owner -> new ArrayList<>(1)).add(record);
      }
    }
  }

  public static Source copy(Catalog catalog, EventLoop loop) {
    return new Source(
        catalog.linkName(),
        loop.call(catalog::visibleTo),
        loop.call(catalog::suppression),
        loop.call(catalog::records));
  }

  boolean isEmpty() {
    return records.isEmpty();
  }

  /** In order of type and name. */
  Stream<Instance> instances() {
    return Stream.concat(listed.stream(), byOwner.keySet().stream())
        .filter(Instance::isInstanceName)
        .distinct()
        .sorted()
        .map(this::instance);
  }

  Instance instance(Name instance) {
    Optional<SRVRecord> srv = first(instance, SRVRecord.class);
    Optional<Name> host = srv.map(record -> followAliases(record.getTarget()));
    return new Instance(
        instance,
        listed.contains(instance),
        srv,
        host.map(this::addresses).orElse(List.of()),
        host.filter(it -> !it.subdomain(Names.LOCAL)).isPresent());
  }

  List<InetAddress> addresses(Name host) {
    return byOwner.getOrDefault(host, List.of()).stream()
        .filter(record -> record.getType() == Type.A || record.getType() == Type.AAAA)
        .sorted(Comparator.comparingInt(Record::getType))
        .map(record -> Addresses.of(Rdata.of(record)))
        .toList();
  }

  /** The addresses that a client on another link is given. */
  List<InetAddress> usable(Instance instance, boolean sameRealm) {
    return instance.addresses().stream()
        .filter(address -> suppression.objection(address, sameRealm).isEmpty())
        .toList();
  }

  /** What keeps the service from every such client on another link, whatever the rules. */
  Optional<Flaw> flaw(Instance instance, boolean sameRealm) {
    if (instance.srv().isEmpty()) {
      return Optional.of(new Flaw(Cause.UNRESOLVED, "its device does not tell its host and port"));
    } else if (!instance.listed()) {
      return Optional.of(new Flaw(Cause.NOT_LISTED, "its device has withdrawn it from browsing"));
    } else if (instance.outside() || !usable(instance, sameRealm).isEmpty()) {
      return Optional.empty();
    } else if (instance.addresses().isEmpty()) {
      return Optional.of(
          new Flaw(Cause.UNRESOLVED, "no address of " + instance.host() + " was heard"));
    }
    List<String> kinds =
        instance.addresses().stream()
            .flatMap(address -> suppression.objection(address, sameRealm).stream())
            .distinct()
            .toList();
    String reason = instance.host() + " has only " + String.join(" and ", kinds) + " addresses";
    return Optional.of(new Flaw(Cause.UNUSABLE_ADDRESSES, reason));
  }

  /** Why a service is of no use on other links. */
  record Flaw(Cause cause, String reason) {}

  private Name followAliases(Name host) {
    Name owner = host;
    for (int i = 0; i < MAX_ALIASES; i++) {
      owner = first(owner, CNAMERecord.class).map(CNAMERecord::getTarget).orElse(owner);
    }
    return owner;
  }

  private <R extends Record> Optional<R> first(Name owner, Class<R> form) {
    return byOwner.getOrDefault(owner, List.of()).stream()
        .filter(form::isInstance)
        .map(form::cast)
        .findFirst();
  }
}
