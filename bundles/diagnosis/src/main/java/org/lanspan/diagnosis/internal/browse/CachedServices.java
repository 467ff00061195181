package org.lanspan.diagnosis.internal.browse;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.RecordLookup;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Lists the service types (RFC 6763 §9) and instances in one link's mDNS cache, reading them as
 * they are needed.
 */
final class CachedServices {
  static final int MAX_SERVICES = 5000;

  final Querier link;
  final Optional<Name> onlyType;

  private final List<Name> overheard;

  CachedServices(Querier link, Optional<Name> onlyType) {
    this.link = link;
    this.onlyType = onlyType;
    overheard = onlyType.isPresent() ? List.of() : overheardTypes(link);
  }

  Stream<Name> types() {
    return onlyType.isPresent()
        ? onlyType.stream()
        : Stream.concat(listedTypes(), overheard.stream()).distinct().limit(MAX_SERVICES);
  }

  Stream<Name> instances() {
    return types()
        .flatMap(type -> targets(type).filter(DnsSdName.of(type)::lists))
        .distinct()
        .limit(MAX_SERVICES);
  }

  ServiceInstance service(Name instance, boolean withTxt) {
    RecordLookup records =
        (name, type) -> type == Type.TXT && !withTxt ? List.of() : find(name, type);
    return ServiceInstance.read(records, instance, List.of());
  }

  String warning(String state) {
    return "link " + link.linkName() + " " + state;
  }

  /** Not every device answers the question for all types, but each announces its own. */
  private static List<Name> overheardTypes(Querier link) {
    return link.all().stream()
        .filter(cached -> cached.type() == Type.PTR)
        .map(CachedRecord::name)
        .filter(name -> DnsSdName.kindOf(name) == DnsSdName.Kind.SERVICE_TYPE)
        .distinct()
        .limit(MAX_SERVICES)
        .toList();
  }

  /** Some devices list their subtypes too. */
  private Stream<Name> listedTypes() {
    return targets(Names.TYPE_LIST)
        .map(DnsSdName::of)
        .filter(DnsSdName::isBrowseName)
        .map(DnsSdName::serviceType);
  }

  private Stream<Name> targets(Name name) {
    return find(name, Type.PTR).stream().map(pointer -> ((PTRRecord) pointer).getTarget());
  }

  private List<Record> find(Name name, int type) {
    return link.lookup(name, type).stream().map(CachedRecord::record).toList();
  }
}
