package org.lanspan.api.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.zone.Client;

/** The clients that a share or a {@code visible_to} option names, by link or subnet. */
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

  /**
   * The entry that takes in the client, given each link's subnets. Where those overlap, the longest
   * prefix says which link the client is on.
   */
  public Optional<String> match(Client client, Map<String, List<Prefix>> subnets) {
    for (String link : links) {
      if (isOnLink(client, link, subnets)) {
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

  private static boolean isOnLink(Client client, String link, Map<String, List<Prefix>> subnets) {
    int longest = -1;
    for (Prefix own : subnets.getOrDefault(link, List.of())) {
      longest = client.isIn(own) ? Math.max(longest, own.length()) : longest;
    }
    if (longest < 0) {
      return false;
    }
    for (Map.Entry<String, List<Prefix>> other : subnets.entrySet()) {
      for (Prefix prefix : other.getValue()) {
        if (prefix.length() > longest && !other.getKey().equals(link) && mayBeIn(client, prefix)) {
          return false;
        }
      }
    }
    return true;
  }

  /** A forwarder may have named only a subnet that holds the prefix. */
  private static boolean mayBeIn(Client client, Prefix prefix) {
    return prefix.length() <= client.knownBits()
        ? prefix.contains(client.address())
        : new Prefix(client.address(), client.knownBits()).contains(prefix.network());
  }
}
