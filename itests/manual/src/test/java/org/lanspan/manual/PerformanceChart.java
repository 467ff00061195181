package org.lanspan.manual;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.manual.BarChart.Bar;
import org.lanspan.manual.BarChart.Panel;

/** The chart of docs/performance.md, drawn from that page's tables so that a figure stands once. */
final class PerformanceChart {
  private PerformanceChart() {}

  static String svg(String page) {
    return BarChart.svg(
        List.of(
            answers(PageTable.under("Cached answers", page)),
            memory(PageTable.under("Memory", page)),
            multicast(PageTable.under("Against a reflector", page))));
  }

  private static Panel answers(PageTable table) {
    List<Bar> bars = new ArrayList<>();
    for (List<String> row : table.rows()) {
      String server = table.cell(row, "Server");
      String rate = table.cell(row, "Answers a second");
      if (!rate.isEmpty()) {
        bars.add(bar(server, rate, server.startsWith("Lanspan")));
      }
    }
    return new Panel("Cached answers a second (more is better)", bars);
  }

  private static Panel memory(PageTable table) {
    List<Bar> bars = new ArrayList<>();
    for (List<String> row : table.rows()) {
      bars.add(bar(table.cell(row, "Running"), table.cell(row, "MiB"), true));
    }
    return new Panel("Resident memory in MiB (less is better)", bars);
  }

  private static Panel multicast(PageTable table) {
    List<Bar> bars = new ArrayList<>();
    for (List<String> row : table.rows()) {
      String link = table.cell(row, "Link");
      bars.add(bar(link + ", reflector", table.cell(row, "Packets, reflector"), false));
      bars.add(bar(link + ", Lanspan", table.cell(row, "Packets, Lanspan"), true));
    }
    return new Panel("Multicast packets on each link (less is better)", bars);
  }

  private static Bar bar(String label, String value, boolean ours) {
    return new Bar(label, number(value), firstWord(value), ours);
  }

  private static double number(String cell) {
    return Double.parseDouble(firstWord(cell).replace(",", ""));
  }

  /** A range may follow a figure. */
  private static String firstWord(String cell) {
    return cell.split(" ", -1)[0];
  }
}
