package org.lanspan.diagnosis.internal.why;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.control.Json;
import org.lanspan.diagnosis.internal.ServiceText;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;

/** Makes the status page's table, in JSON, of every known service and the clients that see it. */
final class VisibilityTable {
  /** Counted as text, since a device may choose names that swell fivefold when escaped. */
  static final int MAX_CHARACTERS = 300_000;

  private static final int MAX_VIEWERS = 64;

  private static final int MAX_ADDRESSES = 6;

  private VisibilityTable() {}

  /** A service's {@code seen} has a {@link ClientRoutes#letter} for each of the {@code viewers}. */
  static Json of(GatewaySnapshot gateway) {
    List<ClientGroup> viewers = gateway.viewers().stream().limit(MAX_VIEWERS).toList();
    List<Json> sources = new ArrayList<>();
    int room = MAX_CHARACTERS;
    for (CatalogSnapshot source : gateway.sources()) {
      List<ServiceInstance> listed =
          source.instances().stream().filter(CatalogSnapshot::isListed).toList();
      // A crowded source leaves each of the later ones its part.
      int reserved = room - room / (gateway.sources().size() - sources.size());
      List<ClientRoutes> allRoutes =
          viewers.stream().map(viewer -> new ClientRoutes(gateway, source, viewer)).toList();
      List<Json> services = new ArrayList<>();
      while (services.size() < listed.size() && room > reserved) {
        Json service = json(source, listed.get(services.size()), allRoutes);
        room -= service.toString().length();
        services.add(service);
      }
      sources.add(
          new Json()
              .with("name", source.name())
              .with("services", services)
              .with("left_out", source.leftOut() + listed.size() - services.size()));
    }
    return new Json()
        .with("viewers", viewers.stream().map(ClientGroup::name).toList())
        .with("sources", sources);
  }

  private static Json json(
      CatalogSnapshot source, ServiceInstance service, List<ClientRoutes> allRoutes) {
    StringBuilder seen = new StringBuilder();
    allRoutes.forEach(routes -> seen.append(routes.letter(service)));
    Optional<ServiceDefect> defect =
        ServiceDefect.of(service, source.withoutRules(Visibility.Route.UNICAST).decide(service));
    return ServiceText.of(service)
        .addTo(new Json(), MAX_ADDRESSES)
        .with("flaw", defect.map(ServiceDefect::reason).orElse(""))
        .with("seen", seen.toString());
  }
}
