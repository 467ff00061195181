package org.lanspan.api.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.zone.Client;

/** Some clients, by link or subnet. */
public record Audience(List<String> links, List<Prefix> prefixes) {
  public Audience {
    links = List.copyOf(links);
    prefixes = List.copyOf(prefixes);
  }

  /** Whatever is not a prefix is a link's name, so that a mistake admits nobody. */
  public static Audience parse(List<String> entries) {
    List<String> links = new ArrayList<>();
    List<Prefix> prefixes = new ArrayList<>();
    for (String entry : entries) {
      try {
        prefixes.add(Prefix.parse(entry));
      } catch (IllegalArgumentException e) {
        links.add(entry);
      }
    }
    return new Audience(links, prefixes);
  }

  public boolean isEmpty() {
    return links.isEmpty() && prefixes.isEmpty();
  }

  /** The entry that takes in the client, given each link's subnets. */
  public Optional<String> match(Client client, Map<String, List<Prefix>> subnets) {
    for (String link : links) {
      if (subnets.getOrDefault(link, List.of()).stream().anyMatch(client::isIn)) {
        return Optional.of(link);
      }
    }
    return prefixes.stream().filter(client::isIn).findFirst().map(Prefix::toString);
  }

  @Override
  public String toString() {
    return Stream.concat(links.stream(), prefixes.stream().map(Prefix::toString))
        .collect(Collectors.joining(", "));
  }
}
