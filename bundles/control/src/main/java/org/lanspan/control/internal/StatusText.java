package org.lanspan.control.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.lanspan.api.control.Table;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.status.StatusItem;

/** Formats a status report for a terminal: problems first, and no counter that is still zero. */
final class StatusText {
  private static final int WIDTH = 100;
  private static final String INDENT = "  ";
  private static final String HIDDEN = "hidden";

  private static final List<String> LISTED_APART =
      List.of("bundle", HIDDEN, StatusMerger.UNANSWERED);

  private final List<String> lines = new ArrayList<>();

  private StatusText() {}

  static List<String> of(StatusReport report) {
    StatusText text = new StatusText();
    List<String> problems = StatusItem.problemsOf(report.items());
    text.lines.add(problems.isEmpty() ? "No problems." : "Problems");
    text.indent(problems);
    for (StatusItem item : report.items()) {
      if (!LISTED_APART.contains(item.kind())) {
        text.item(item);
      }
    }
    text.bundles(report.bundles().toList());
    text.hidden(report.ofKind(HIDDEN).toList());
    text.unanswered(report.ofKind(StatusMerger.UNANSWERED).toList());
    return text.lines;
  }

  private void item(StatusItem item) {
    int before = lines.size();
    heading(item.kind() + " " + item.name());
    int headed = lines.size();
    Table facts = new Table();
    item.facts().forEach((key, value) -> facts.row(key, value.isEmpty() ? "none" : value));
    indent(facts.lines());
    wrap(numbers(item.gauges(), value -> true));
    wrap(numbers(item.counters(), value -> value != 0));
    if (lines.size() == headed) {
      lines.subList(before, headed).clear();
    }
  }

  private void bundles(List<StatusReport.Entry<ItemState.Bundle>> bundles) {
    heading("bundles");
    List<String> names = new ArrayList<>();
    for (StatusReport.Entry<ItemState.Bundle> bundle : bundles) {
      String state = bundle.state().map(ItemState::word).orElse("");
      String remark = bundle.is(ItemState.Bundle.ACTIVE) ? "" : " (" + state + ")";
      names.add(bundle.name() + " " + fact(bundle.item(), "version") + remark);
    }
    wrap(names);
  }

  private void hidden(List<StatusItem> services) {
    if (services.isEmpty()) {
      return;
    }
    heading("hidden from clients");
    Table table = new Table().row("NAME", "REASON");
    services.forEach(service -> table.row(service.name(), fact(service, "reason")));
    indent(table.lines());
  }

  private void unanswered(List<StatusItem> queries) {
    if (queries.isEmpty()) {
      return;
    }
    heading("last queries with no answer");
    Table table = new Table().row("AGE", "CLIENT", "TYPE", "NAME", "REASON");
    for (StatusItem query : queries) {
      table.row(
          StatusMerger.age(query) + " s",
          fact(query, "client"),
          fact(query, "type"),
          query.name(),
          fact(query, "reason"));
    }
    indent(table.lines());
  }

  private static String fact(StatusItem item, String key) {
    return item.facts().getOrDefault(key, "");
  }

  private static List<String> numbers(Map<String, Long> numbers, Predicate<Long> shown) {
    return numbers.entrySet().stream()
        .filter(number -> shown.test(number.getValue()))
        .map(number -> number.getKey() + " " + number.getValue())
        .toList();
  }

  private void heading(String text) {
    lines.add("");
    lines.add(text);
  }

  private void indent(List<String> texts) {
    texts.forEach(text -> lines.add(INDENT + text));
  }

  private void wrap(List<String> phrases) {
    String line = "";
    for (String phrase : phrases) {
      if (!line.isEmpty() && line.length() + phrase.length() + 3 > WIDTH) {
        lines.add(line + ",");
        line = "";
      }
      line += (line.isEmpty() ? INDENT : ", ") + phrase;
    }
    if (!line.isEmpty()) {
      lines.add(line);
    }
  }
}
