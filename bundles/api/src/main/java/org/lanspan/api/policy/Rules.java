package org.lanspan.api.policy;

import java.util.List;
import java.util.Map;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.zone.Client;

/**
 * The shares and the links' subnets at one moment, which decide who may see which service. They
 * only ever grant: a source knows its own {@code visible_to}, so one that has no rules yet shows
 * less, never more.
 *
 * @param subnets by link
 */
public record Rules(Map<String, List<Prefix>> subnets, List<Share> shares) {
  public static final Rules NONE = new Rules(Map.of(), List.of());

  public Rules {
    subnets = Map.copyOf(subnets);
    shares = List.copyOf(shares);
  }

  /** What the client sees of a source by unicast. An empty {@code visibleTo} is every client. */
  public Sight sight(String source, Audience visibleTo, Client client) {
    if (visibleTo.isEmpty() || visibleTo.match(client, subnets).isPresent()) {
      return Sight.ALL;
    }
    return new Sight.Through(
        shares.stream()
            .filter(share -> share.from().equals(source))
            .filter(share -> share.to().match(client, subnets).isPresent())
            .toList());
  }

  /** What is shown of a source in {@code .local} on another link. */
  public Sight.Through sightOnLink(String source, String link) {
    return new Sight.Through(
        shares.stream()
            .filter(share -> share.from().equals(source) && !source.equals(link))
            .filter(share -> share.to().links().contains(link))
            .toList());
  }
}
