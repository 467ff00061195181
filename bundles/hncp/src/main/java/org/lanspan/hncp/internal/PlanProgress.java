package org.lanspan.hncp.internal;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.health.StatusReport.Entry;
import org.lanspan.api.net.Addresses;
import org.lanspan.wire.Names;

/**
 * Tells from a status report which links, zones and listeners of hnetd's assignment are not yet
 * served.
 */
record PlanProgress(ConfigurationPlan before, ConfigurationPlan plan, StatusReport report) {
  /** What is not yet as planned, with the reason if one is known. */
  List<String> awaited() {
    List<String> awaited = new ArrayList<>();
    for (ConfigurationPlan.Served link : plan.served()) {
      if (!answers(link)) {
        awaited.add(because(link.asked() + " does not answer", named(link.by(), report.zones())));
      }
    }
    InetSocketAddress endpoint = plan.listen().orElse(null);
    if (endpoint != null
        && listeners(endpoint).noneMatch(it -> it.is(ItemState.Listener.LISTENING))) {
      awaited.add(because("nothing listens on " + Addresses.text(endpoint), listeners(endpoint)));
    }
    for (ConfigurationPlan.Served old : before.served()) {
      if (old.own()
          && plan.served().stream().noneMatch(link -> link.by().equals(old.by()))
          && named(old.by(), report.zones()).findAny().isPresent()) {
        awaited.add(old.asked() + " is still served");
      }
    }
    return awaited;
  }

  /** Why links are down. That fails nothing, since an interface is picked up when it comes. */
  List<String> warnings() {
    return plan.served().stream()
        .filter(link -> named(link.by(), report.links()).anyMatch(it -> it.is(ItemState.Link.DOWN)))
        .map(link -> because(link.asked().device() + " is down", named(link.by(), report.links())))
        .toList();
  }

  private boolean answers(ConfigurationPlan.Served link) {
    String zone = Names.text(link.asked().zone());
    return named(link.by(), report.links()).anyMatch(it -> it.state().isPresent())
        && named(link.by(), report.zones())
            .flatMap(it -> it.state().stream())
            .anyMatch(it -> it.isNamed(zone));
  }

  /** A wildcard is bound as each of the machine's addresses. */
  private Stream<Entry<ItemState.Listener>> listeners(InetSocketAddress endpoint) {
    return endpoint.getAddress().isAnyLocalAddress()
        ? report.listeners().filter(it -> it.name().endsWith(":" + endpoint.getPort()))
        : named(Addresses.text(endpoint), report.listeners());
  }

  private static <S> Stream<Entry<S>> named(String name, Stream<Entry<S>> entries) {
    return entries.filter(it -> it.name().equals(name));
  }

  private static <S> String because(String what, Stream<Entry<S>> about) {
    return about
        .flatMap(item -> item.problems().stream())
        .findFirst()
        .map(why -> what + ": " + why)
        .orElse(what);
  }
}
