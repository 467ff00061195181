package org.lanspan.diagnosis.internal.why;

import static org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome.NO;
import static org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome.NOTE;
import static org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome.YES;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.health.StatusReport;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Finding;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Step;
import org.lanspan.dnssd.DnsSdName;

/**
 * Explains why {@code why} found no matching service, by whether each link is down, silent or
 * answering.
 */
final class MissingServiceExplainer {
  private static final int EXAMPLES = 3;

  private final List<Step> steps = new ArrayList<>();
  private final List<String> down = new ArrayList<>();
  private final List<String> silent = new ArrayList<>();

  private MissingServiceExplainer() {}

  static Finding explain(GatewaySnapshot gateway, ServicePattern pattern, ClientGroup viewer) {
    MissingServiceExplainer explainer = new MissingServiceExplainer();
    gateway.status().links().forEach(link -> explainer.examine(gateway, link, pattern));
    return explainer.conclude(pattern, viewer);
  }

  private void examine(
      GatewaySnapshot gateway, StatusReport.Entry<ItemState.Link> link, ServicePattern pattern) {
    String label = "Link " + link.name();
    CatalogSnapshot source = gateway.source(link.name()).orElse(null);
    if (!link.is(ItemState.Link.UP)) {
      down.add(link.name());
      steps.add(new Step(label, NO, withProblems("is down", link)));
    } else if (source == null) {
      steps.add(new Step(label, NO, "has no zone: the proxy bundle is not running"));
    } else if (!source.silent()) {
      steps.add(new Step(label, YES, withProblems("answers, with " + examples(source), link)));
    } else if (pattern.type().isPresent() && link.problems().isEmpty()) {
      // Only that type was asked for, so silence tells nothing about the link.
      steps.add(new Step(label, NOTE, "no device answered for that type"));
    } else {
      silent.add(link.name());
      String guess = "is silent: it has no mDNS device, or a firewall drops UDP port 5353";
      steps.add(
          new Step(label, NO, link.problems().isEmpty() ? guess : withProblems("is silent", link)));
    }
  }

  /** The client's own link may well have no device, and the one that is missed is elsewhere. */
  private Finding conclude(ServicePattern pattern, ClientGroup viewer) {
    viewer.link().ifPresent(silent::remove);
    String summary = "Nothing called '" + pattern.title() + "' was heard";
    if (!down.isEmpty()) {
      return finding(VisibilityCause.LINK_DOWN, summary + ", and " + are(down) + " down.");
    } else if (!silent.isEmpty()) {
      return finding(VisibilityCause.LINK_SILENT, summary + ", and " + are(silent) + " silent.");
    }
    steps.add(new Step("Device", NOTE, "may be off, asleep, or on a network that is not a link"));
    if (pattern.type().isEmpty()) {
      steps.add(new Step("Type", NOTE, "a few devices answer only to theirs: try NAME._ipp._tcp"));
    }
    return finding(VisibilityCause.NEVER_HEARD, summary + " on any link.");
  }

  private Finding finding(VisibilityCause cause, String summary) {
    return new Finding(cause, summary, steps, List.of());
  }

  private static String examples(CatalogSnapshot source) {
    List<String> names =
        source.instances().stream()
            .filter(CatalogSnapshot::isListed)
            .map(it -> DnsSdName.of(it.name()).instanceText())
            .distinct()
            .toList();
    String some = String.join(", ", names.subList(0, Math.min(EXAMPLES, names.size())));
    int more = Math.max(0, names.size() - EXAMPLES) + source.leftOut();
    return names.isEmpty() ? "no services" : more > 0 ? some + " and " + more + " more" : some;
  }

  private static String withProblems(String state, StatusReport.Entry<ItemState.Link> link) {
    return link.problems().isEmpty() ? state : state + ": " + String.join("; ", link.problems());
  }

  private static String are(List<String> links) {
    return String.join(", ", links) + (links.size() == 1 ? " is" : " are");
  }
}
