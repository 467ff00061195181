package org.lanspan.diagnosis.internal.why;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Sight;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;

/**
 * A size-limited copy of the services and hosts in one {@link Catalog}: a link's cache, or the
 * registrar.
 *
 * @param instances in order of type and name
 * @param leftOut how many more instances the catalog lists
 * @param silent whether the catalog has no record at all
 * @param visibilities filled as they are asked for
 */
record CatalogSnapshot(
    AddressFilter filter,
    Audience visibleTo,
    List<ServiceInstance> instances,
    Map<Name, Device> hosts,
    int leftOut,
    boolean silent,
    Map<Visibility, CachedVisibility> visibilities) {
  /** For all sources together. The status page has no room for more. */
  static final int MAX_INSTANCES = 2400;

  /**
   * A crowded catalog leaves each of the later ones its part, and keeps what fits best.
   *
   * @param onLoop runs one catalog's copying on the event loop
   */
  static List<CatalogSnapshot> copy(
      List<Catalog> catalogs,
      Optional<ServicePattern> pattern,
      Function<Supplier<CatalogSnapshot>, CatalogSnapshot> onLoop) {
    List<CatalogSnapshot> sources = new ArrayList<>();
    int room = MAX_INSTANCES;
    for (Catalog catalog : catalogs) {
      int part = room / (catalogs.size() - sources.size());
      CatalogSnapshot source = onLoop.apply(() -> new CatalogCopier(catalog, pattern, part).copy());
      room -= Math.max(source.instances.size(), source.hosts.size());
      sources.add(source);
    }
    return sources;
  }

  /** Whether a PTR points to it, so that a browse finds it. */
  static boolean isListed(ServiceInstance service) {
    return !service.pointers().isEmpty();
  }

  String name() {
    return filter.source();
  }

  CachedVisibility cached(Visibility visibility) {
    return visibilities.computeIfAbsent(visibility, CachedVisibility::new);
  }

  /** That of a client whom the rules show everything. */
  CachedVisibility withoutRules(Visibility.Route route) {
    return cached(new Visibility(Sight.ALL, filter, route));
  }

  Optional<SRVRecord> srv(ServiceInstance sameName) {
    int at =
        Collections.binarySearch(instances, sameName, Comparator.comparing(ServiceInstance::name));
    return at < 0 ? Optional.empty() : instances.get(at).srv();
  }

  List<InetAddress> addresses(Name host) {
    Device device = hosts.get(host);
    return device == null ? List.of() : device.addresses();
  }
}
