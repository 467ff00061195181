package org.lanspan.status.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.status.StatusItem;

/** Formats status items in Prometheus's text format, for {@code /metrics}. */
final class PrometheusMetrics {
  static final String TYPE = "text/plain; version=0.0.4";

  /** These are named by what clients and devices send, so they would make series without end. */
  private static final Set<String> EVENTS =
      Set.of("unanswered", "hidden", "srp_refusal", "sleeper");

  /** The value of each series by its labels, for each metric. */
  private final Map<String, Map<String, Long>> metrics = new TreeMap<>();

  private PrometheusMetrics() {}

  static String of(List<StatusItem> items) {
    PrometheusMetrics all = new PrometheusMetrics();
    long problems = items.stream().mapToLong(item -> item.problems().size()).sum();
    all.add("problems", "", problems);
    Runtime heap = Runtime.getRuntime();
    all.add("heap_used_bytes", "", heap.totalMemory() - heap.freeMemory());
    all.add("heap_limit_bytes", "", heap.maxMemory());
    items.stream().filter(item -> !EVENTS.contains(item.kind())).forEach(all::add);
    all.addStates(new StatusReport(items));
    return all.text();
  }

  private void add(StatusItem item) {
    String kind = item.kind() + "_";
    String name = label("name", item.name());
    item.counters().forEach((key, value) -> add(kind + key + "_total", name, value));
    item.gauges().forEach((key, value) -> add(kind + key, name, value));
    add(kind + "problems", name, item.problems().size());
  }

  private void addStates(StatusReport report) {
    report
        .links()
        .forEach(it -> add("link_up", label("name", it.name()), it.is(ItemState.Link.UP) ? 1 : 0));
    for (StatusItem bundle : report.ofKind("bundle").toList()) {
      String version = label("version", bundle.facts().getOrDefault("version", ""));
      add("bundle_info", label("name", bundle.name()) + "," + version, 1);
    }
  }

  private void add(String metric, String labels, long value) {
    metrics
        .computeIfAbsent("lanspan_" + metric.replaceAll("\\W", "_"), key -> new LinkedHashMap<>())
        .put(labels.isEmpty() ? "" : "{" + labels + "}", value);
  }

  private String text() {
    StringBuilder text = new StringBuilder();
    metrics.forEach(
        (metric, series) -> {
          String type = metric.endsWith("_total") ? "counter" : "gauge";
          text.append("# TYPE " + metric + " " + type + "\n");
          series.forEach((labels, value) -> text.append(metric + labels + " " + value + "\n"));
        });
    return text.toString();
  }

  private static String label(String name, String value) {
    String escaped = value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    return name + "=\"" + escaped + "\"";
  }
}
