package org.lanspan.proxy.internal.cache;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** Indexes the cached SRV records by their target host. It is worked out only when it is needed. */
public final class ServicesByHost {
  private final CacheNotifier cache;
  private Map<Name, List<SRVRecord>> servicesByHost = Map.of();
  private long builtFor = -1;

  public ServicesByHost(CacheNotifier cache) {
    this.cache = cache;
  }

  /** The service as far as its SRV tells. */
  public static ServiceInstance serviceOf(SRVRecord srv) {
    return ServiceInstance.of(
        srv, List.of(), List.of(), new Device(srv.getTarget(), List.of(), List.of()));
  }

  public List<SRVRecord> servicesOf(Name host) {
    return current().getOrDefault(host, List.of());
  }

  /** The services of the host whose model this TXT tells. */
  public Stream<SRVRecord> describedBy(Name deviceInfo) {
    return current().values().stream()
        .flatMap(List::stream)
        .filter(srv -> serviceOf(srv).deviceInfoNames().contains(deviceInfo));
  }

  private Map<Name, List<SRVRecord>> current() {
    Querier querier = cache.querier();
    if (querier != null && builtFor != cache.servicesVersion()) {
      builtFor = cache.servicesVersion();
      servicesByHost = build(querier);
    }
    return servicesByHost;
  }

  private Map<Name, List<SRVRecord>> build(Querier querier) {
    Map<Name, List<SRVRecord>> index = new HashMap<>();
    Set<Name> located = new HashSet<>();
    Set<Name> described = new HashSet<>();
    for (CachedRecord cached : querier.all()) {
      if (cached.type() == Type.SRV && DnsSdName.of(cached.name()).hasServiceType()) {
        located.add(cached.name());
        add(index, (SRVRecord) cached.record());
      } else if (cached.type() == Type.TXT) {
        described.add(cached.name());
      }
    }
    // An SRV expires within minutes if nobody asks for it. The service is there while its TXT is.
    servicesByHost.values().stream()
        .flatMap(List::stream)
        .filter(srv -> described.contains(srv.getName()) && !located.contains(srv.getName()))
        .forEach(srv -> add(index, srv));
    return index;
  }

  private static void add(Map<Name, List<SRVRecord>> index, SRVRecord srv) {
    index.computeIfAbsent(srv.getTarget(), key -> new ArrayList<>(1)).add(srv);
  }
}
