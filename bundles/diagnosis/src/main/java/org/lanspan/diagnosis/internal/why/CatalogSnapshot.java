package org.lanspan.diagnosis.internal.why;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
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
 */
public final class CatalogSnapshot {
  /** For all sources together. The status page has no room for more. */
  static final int MAX_INSTANCES = 2400;

  final String name;
  final AddressFilter filter;
  final Audience visibleTo;

  /** In order of type and name. */
  final List<ServiceInstance> instances;

  /** How many more it lists. */
  final int leftOut;

  /** Whether it has no record at all. */
  final boolean silent;

  private final Map<Name, Device> hosts;
  private final Map<Visibility, CachedVisibility> visibilities = new HashMap<>();

  CatalogSnapshot(
      AddressFilter filter,
      Audience visibleTo,
      List<ServiceInstance> instances,
      Map<Name, Device> hosts,
      int leftOut,
      boolean silent) {
    this.name = filter.source();
    this.filter = filter;
    this.visibleTo = visibleTo;
    this.instances = instances;
    this.hosts = hosts;
    this.leftOut = leftOut;
    this.silent = silent;
  }

  /**
   * A crowded catalog leaves each of the later ones its part, and keeps what fits best.
   *
   * @param onLoop runs one catalog's copying on the event loop
   */
  public static List<CatalogSnapshot> copy(
      List<Catalog> catalogs,
      Optional<ServicePattern> pattern,
      Function<Supplier<CatalogSnapshot>, CatalogSnapshot> onLoop) {
    List<CatalogSnapshot> sources = new ArrayList<>();
    int room = MAX_INSTANCES;
    for (Catalog catalog : catalogs) {
      int part = room / (catalogs.size() - sources.size());
      CatalogSnapshot source = onLoop.apply(() -> CatalogCopier.copy(catalog, pattern, part));
      room -= Math.max(source.instances.size(), source.hosts.size());
      sources.add(source);
    }
    return sources;
  }

  /** Whether a PTR points to it, so that a browse finds it. */
  static boolean isListed(ServiceInstance service) {
    return !service.pointers().isEmpty();
  }

  CachedVisibility cached(Visibility visibility) {
    return visibilities.computeIfAbsent(visibility, CachedVisibility::new);
  }

  /** That of a client whom the rules show everything. */
  CachedVisibility withoutRules(Visibility.Route route) {
    return cached(new Visibility(Sight.ALL, filter, route));
  }

  Optional<SRVRecord> srv(ServiceInstance namesake) {
    int at =
        Collections.binarySearch(instances, namesake, Comparator.comparing(ServiceInstance::name));
    return at < 0 ? Optional.empty() : instances.get(at).srv();
  }

  List<InetAddress> addresses(Name host) {
    Device device = hosts.get(host);
    return device == null ? List.of() : device.addresses();
  }
}
