package org.lanspan.policy.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.status.StatusItem;

/**
 * Reports in status each subnet that two links have, or that lies within another link's. These are
 * facts and no problems: one network may well be both a local and a relayed link, and a problem
 * would make an update roll back.
 */
final class SubnetOverlaps {
  private SubnetOverlaps() {}

  static List<StatusItem> among(Map<String, List<Prefix>> subnets) {
    Map<Prefix, Set<String>> holders = new LinkedHashMap<>();
    new TreeMap<>(subnets)
        .forEach(
            (link, own) ->
                own.forEach(it -> holders.computeIfAbsent(it, none -> new TreeSet<>()).add(link)));
    List<StatusItem> items = new ArrayList<>();
    holders.forEach(
        (subnet, links) -> {
          List<String> wider = widerThan(subnet, links, holders);
          if (links.size() > 1 || !wider.isEmpty()) {
            items.add(describe(subnet, links, wider));
          }
        });
    return items;
  }

  private static List<String> widerThan(
      Prefix subnet, Set<String> links, Map<Prefix, Set<String>> holders) {
    List<String> wider = new ArrayList<>();
    holders.forEach(
        (other, theirs) -> {
          if (other.length() < subnet.length() && other.contains(subnet.network())) {
            theirs.stream()
                .filter(link -> !links.contains(link))
                .forEach(link -> wider.add(other + " of " + link));
          }
        });
    return wider;
  }

  private static StatusItem describe(Prefix subnet, Set<String> links, List<String> wider) {
    String names = String.join(", ", links);
    StatusItem.Builder item = StatusItem.of("overlap", subnet.toString()).fact("links", names);
    if (!wider.isEmpty()) {
      item.fact("within", String.join(", ", wider));
    }
    return item.fact(
            "clients",
            links.size() == 1
                ? "count as on " + names + " alone, which has the longer prefix"
                : "cannot be told apart, and count as on each of " + names)
        .build();
  }
}
