package org.lanspan.control.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Type;

/** The types (RFC 6763 §9) and instances in one link's cache, read as they are needed. */
final class Listing {
  static final int MAX_SERVICES = 5000;

  final Querier link;
  final Optional<Name> onlyType;

  private final List<Name> overheard;

  Listing(Querier link, Optional<Name> onlyType) {
    this.link = link;
    this.onlyType = onlyType;
    overheard = onlyType.isPresent() ? List.of() : overheardTypes(link);
  }

  Stream<Name> types() {
    return onlyType.isPresent()
        ? onlyType.stream()
        : Stream.concat(targets(Names.TYPE_LIST), overheard.stream())
            .distinct()
            .limit(MAX_SERVICES);
  }

  Stream<Name> instances() {
    return types().flatMap(this::targets).distinct().limit(MAX_SERVICES);
  }

  String warning(String state) {
    return "link " + link.linkName() + " " + state;
  }

  /** Not every device answers the question for all types, but each announces its own. */
  private static List<Name> overheardTypes(Querier link) {
    return link.all().stream()
        .filter(cached -> cached.type() == Type.PTR)
        .map(CachedRecord::name)
        .filter(
            name ->
                name.labels() == 4
                    && (Names.labelIs(name, 1, "_tcp") || Names.labelIs(name, 1, "_udp")))
        .distinct()
        .limit(MAX_SERVICES)
        .toList();
  }

  private Stream<Name> targets(Name name) {
    return Service.records(link, name, Type.PTR, PTRRecord.class)
        .map(PTRRecord::getTarget)
        .filter(target -> target.subdomain(Names.LOCAL) && !target.equals(Names.LOCAL));
  }
}
