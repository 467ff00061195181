package org.lanspan.hncp.internal;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** How far the components have got from one plan to the next, as their status shows. */
record Progress(Plan before, Plan plan, List<StatusItem> items) {
  /** What is not yet as planned, with the reason if one is known. */
  List<String> awaited() {
    List<String> awaited = new ArrayList<>();
    for (Plan.Served link : plan.served()) {
      if (!answers(link)) {
        awaited.add(because(link.asked() + " does not answer", of("zone", link.by())));
      }
    }
    plan.listen()
        .filter(
            endpoint ->
                listeners(endpoint)
                    .noneMatch(item -> "listening".equals(item.facts().get("state"))))
        .ifPresent(
            endpoint ->
                awaited.add(
                    because(
                        "nothing listens on " + Addresses.text(endpoint), listeners(endpoint))));
    for (Plan.Served old : before.served()) {
      if (old.own()
          && plan.served().stream().noneMatch(link -> link.by().equals(old.by()))
          && of("zone", old.by()).findAny().isPresent()) {
        awaited.add(old.asked() + " is still served");
      }
    }
    return awaited;
  }

  /** Why links are down. That fails nothing, since an interface is picked up when it comes. */
  List<String> warnings() {
    return plan.served().stream()
        .filter(
            link ->
                of("link", link.by()).anyMatch(item -> "down".equals(item.facts().get("state"))))
        .map(link -> because(link.asked().device() + " is down", of("link", link.by())))
        .toList();
  }

  private boolean answers(Plan.Served link) {
    Name zone = link.asked().zone();
    return of("link", link.by()).anyMatch(item -> item.facts().containsKey("state"))
        && of("zone", link.by())
            .flatMap(
                item ->
                    Stream.of("zone", "host_zone")
                        .flatMap(key -> Optional.ofNullable(item.facts().get(key)).stream()))
            .anyMatch(text -> Names.parse(text).equals(zone));
  }

  /** A wildcard is bound as each of the machine's addresses. */
  private Stream<StatusItem> listeners(InetSocketAddress endpoint) {
    return endpoint.getAddress().isAnyLocalAddress()
        ? items.stream()
            .filter(
                item ->
                    item.kind().equals("listener")
                        && item.name().endsWith(":" + endpoint.getPort()))
        : of("listener", Addresses.text(endpoint));
  }

  private Stream<StatusItem> of(String kind, String name) {
    return items.stream().filter(item -> item.kind().equals(kind) && item.name().equals(name));
  }

  private static String because(String what, Stream<StatusItem> about) {
    return about
        .flatMap(item -> item.problems().stream())
        .findFirst()
        .map(why -> what + ": " + why)
        .orElse(what);
  }
}
