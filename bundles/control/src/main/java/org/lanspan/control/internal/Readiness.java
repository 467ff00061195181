package org.lanspan.control.internal;

import static org.lanspan.control.internal.Report.fact;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.status.StatusItem;

/** Whether an instance that has just started answers for these links. */
record Readiness(Report report, List<String> links) {
  /** What has yet to come up. A missing interface, address or relay is not waited for. */
  List<String> awaited() {
    List<String> awaited = new ArrayList<>();
    if (has("org.lanspan.dns") && report.ofKind("listener").isEmpty()) {
      awaited.add("the DNS server");
    }
    if (has("org.lanspan.proxy")) {
      links.stream().filter(link -> !isSettled(link)).forEach(l -> awaited.add("the zone of " + l));
    }
    report.ofKind("link").stream()
        .filter(link -> fact(link, "state").equals("connecting"))
        .forEach(link -> awaited.add("the relay of " + link.name()));
    return awaited;
  }

  String summary() {
    List<String> zones =
        report.ofKind("zone").stream().map(z -> fact(z, "zone")).filter(z -> !z.isEmpty()).toList();
    return "lanspan: ready"
        + listed(" on ", listeners(true))
        + listed(" for ", zones)
        + listed("; not yet on ", listeners(false));
  }

  private List<String> listeners(boolean listening) {
    return report.ofKind("listener").stream()
        .filter(listener -> fact(listener, "state").equals("listening") == listening)
        .map(StatusItem::name)
        .toList();
  }

  private boolean isSettled(String link) {
    return report.ofKind("zone").stream()
        .filter(zone -> zone.name().equals(link))
        .anyMatch(zone -> zone.facts().containsKey("zone") || !zone.problems().isEmpty());
  }

  private boolean has(String bundle) {
    return report.ofKind(Report.BUNDLE).stream().anyMatch(item -> item.name().equals(bundle));
  }

  private static String listed(String preposition, List<String> names) {
    return names.isEmpty() ? "" : preposition + String.join(", ", names);
  }
}
