package org.lanspan.proxy.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** Which services each host has. It is worked out only for clients that see a part of the link. */
final class HostIndex {
  private final LinkCache cache;
  private Map<Name, List<Name>> servicesByHost = Map.of();
  private long builtFor = -1;

  HostIndex(LinkCache cache) {
    this.cache = cache;
  }

  List<Name> servicesOf(Name host) {
    Querier querier = cache.querier();
    if (querier != null && builtFor != cache.servicesVersion()) {
      builtFor = cache.servicesVersion();
      servicesByHost = build(querier);
    }
    return servicesByHost.getOrDefault(host, List.of());
  }

  private Map<Name, List<Name>> build(Querier querier) {
    Map<Name, List<Name>> index = new HashMap<>();
    Set<Name> located = new HashSet<>();
    Set<Name> described = new HashSet<>();
    for (CachedRecord cached : querier.all()) {
      if (cached.type() == Type.SRV && LinkNames.listsInstances(cached.name())) {
        located.add(cached.name());
        add(index, ((SRVRecord) cached.record()).getTarget(), cached.name());
      } else if (cached.type() == Type.TXT) {
        described.add(cached.name());
      }
    }
    // An SRV expires within minutes if nobody asks for it. The service is there while its TXT is.
    servicesByHost.forEach(
        (host, services) ->
            services.stream()
                .filter(service -> described.contains(service) && !located.contains(service))
                .forEach(service -> add(index, host, service)));
    return index;
  }

  private static void add(Map<Name, List<Name>> index, Name host, Name service) {
    index.computeIfAbsent(host, key -> new ArrayList<>(1)).add(service);
  }
}
