package org.lanspan.diagnosis.internal.why;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lanspan.api.control.Json;
import org.lanspan.api.control.Table;

/** The answer of {@code why}: a finding for each service that fits, or one for its absence. */
record WhyAnswer(List<Finding> findings, List<String> warnings) {
  /** One thing that was checked. */
  record Step(String label, Outcome outcome, String text) {}

  /** A note is advice, and neither passes nor fails. */
  enum Outcome {
    YES,
    NO,
    NOTE;

    static Outcome of(boolean passed) {
      return passed ? YES : NO;
    }
  }

  /**
   * @param firewall what a firewall must let through, such as {@code TCP 192.168.2.20:631}
   */
  record Finding(VisibilityCause cause, String summary, List<Step> steps, List<String> firewall) {}

  Json json() {
    return new Json()
        .with("visible", findings.stream().anyMatch(finding -> finding.cause().isVisible()))
        .with("findings", findings.stream().map(WhyAnswer::json).toList())
        .with("warnings", warnings);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Finding finding : findings) {
      lines.add("");
      lines.add(finding.summary());
      Table table = new Table();
      for (Step step : finding.steps()) {
        String outcome = step.outcome() == Outcome.NOTE ? "" : word(step.outcome());
        table.row("  " + step.label(), outcome, step.text());
      }
      lines.addAll(table.lines());
    }
    warnings.forEach(warning -> lines.add("Note: " + warning + "."));
    return lines.subList(1, lines.size());
  }

  private static Json json(Finding finding) {
    return new Json()
        .with("visible", finding.cause().isVisible())
        .with("cause", word(finding.cause()))
        .with("summary", finding.summary())
        .with("steps", finding.steps().stream().map(WhyAnswer::json).toList())
        .with("firewall", finding.firewall());
  }

  private static Json json(Step step) {
    return new Json()
        .with("label", step.label())
        .with("outcome", word(step.outcome()))
        .with("text", step.text());
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
