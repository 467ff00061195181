package org.lanspan.control.internal;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.health.ServedZone;
import org.lanspan.api.health.StatusReport;

/**
 * Tells from a status report whether an instance that has just started answers for the given links.
 */
record StartupReadiness(StatusReport report, List<String> links) {
  /** What has yet to come up. A missing interface, address or relay is not waited for. */
  List<String> awaited() {
    List<String> awaited = new ArrayList<>();
    if (has("org.lanspan.dns") && report.listeners().findAny().isEmpty()) {
      awaited.add("the DNS server");
    }
    if (has("org.lanspan.proxy")) {
      links.stream()
          .filter(link -> !isServedOrFailed(link))
          .forEach(link -> awaited.add("the zone of " + link));
    }
    report
        .links()
        .filter(link -> link.is(ItemState.Link.CONNECTING))
        .forEach(link -> awaited.add("the relay of " + link.name()));
    return awaited;
  }

  String summary() {
    List<String> zones =
        report.zones().flatMap(zone -> zone.state().stream()).map(ServedZone::services).toList();
    return "lanspan: ready"
        + listed(" on ", listeners(true))
        + listed(" for ", zones)
        + listed("; not yet on ", listeners(false));
  }

  private List<String> listeners(boolean listening) {
    return report
        .listeners()
        .filter(listener -> listener.is(ItemState.Listener.LISTENING) == listening)
        .map(StatusReport.Entry::name)
        .toList();
  }

  private boolean isServedOrFailed(String link) {
    return report
        .zones()
        .filter(zone -> zone.name().equals(link))
        .anyMatch(zone -> zone.state().isPresent() || !zone.problems().isEmpty());
  }

  private boolean has(String bundle) {
    return report.bundles().anyMatch(item -> item.name().equals(bundle));
  }

  private static String listed(String preposition, List<String> names) {
    return names.isEmpty() ? "" : preposition + String.join(", ", names);
  }
}
