package org.lanspan.lab.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A row of the report: one quantity, sampled once a round. */
final class Figure {
  private final String title;
  private final String format;
  private final List<Double> samples = new ArrayList<>();

  /** The format prints one sample with its unit, such as {@code %.0f ms}. */
  Figure(String title, String format) {
    this.title = title;
    this.format = format;
  }

  void add(double sample) {
    samples.add(sample);
  }

  String row() {
    List<Double> sorted = samples.stream().sorted().toList();
    int count = sorted.size();
    double median = (sorted.get((count - 1) / 2) + sorted.get(count / 2)) / 2;
    return "| %s | %s | %s | %s | %d |"
        .formatted(title, text(median), text(sorted.get(0)), text(sorted.get(count - 1)), count);
  }

  private String text(double value) {
    return String.format(Locale.ROOT, format, value);
  }
}
