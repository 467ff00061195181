package org.lanspan.api.health;

import java.util.Optional;
import org.lanspan.api.status.StatusItem;

/** The names, as text, under which a link's services and hosts are served (RFC 8766 §5.1, §5.3). */
public record ServedZone(String services, String hosts) {
  private static final String SERVICES = "zone";
  private static final String HOSTS = "host_zone";

  static Optional<ServedZone> in(StatusItem item) {
    return Optional.ofNullable(item.facts().get(SERVICES))
        .map(services -> new ServedZone(services, item.facts().getOrDefault(HOSTS, services)));
  }

  public boolean isNamed(String zone) {
    return services.equalsIgnoreCase(zone) || hosts.equalsIgnoreCase(zone);
  }

  public StatusItem.Builder addTo(StatusItem.Builder item) {
    return item.fact(SERVICES, services).fact(HOSTS, hosts);
  }
}
