package org.lanspan.manual;

import java.util.List;
import java.util.OptionalDouble;

/** Panels of horizontal bars as SVG. Each panel has a scale of its own, from zero. */
final class BarChart {
  private static final int WIDTH = 760;
  private static final int BARS_AT = 340;
  private static final int LONGEST_BAR = 330;
  private static final int ROW = 22;

  /** One of ours is drawn in colour, and what it is compared with in grey. */
  record Bar(String label, double value, String text, OptionalDouble aim, boolean ours) {}

  record Panel(String title, List<Bar> bars) {}

  private final StringBuilder shapes = new StringBuilder();
  private int y = 6;

  private BarChart() {}

  static String svg(List<Panel> panels) {
    BarChart chart = new BarChart();
    panels.forEach(chart::draw);
    return """
    <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" \
    font-family="sans-serif" font-size="12" fill="#222">
    <rect width="100%%" height="100%%" fill="#fff"/>
    %s</svg>
    """
        .formatted(WIDTH, chart.y, chart.shapes);
  }

  private void draw(Panel panel) {
    y += 10;
    text(12, " font-weight=\"bold\"", panel.title());
    y += ROW;
    double most = panel.bars().stream().mapToDouble(BarChart::extent).max().orElseThrow();
    panel.bars().forEach(bar -> draw(bar, LONGEST_BAR / most));
    y += 8;
  }

  private void draw(Bar bar, double scale) {
    text(BARS_AT - 8, " text-anchor=\"end\"", bar.label());
    rectangle(BARS_AT, bar.value() * scale, 16, bar.ours() ? "#2b7bba" : "#aaa");
    bar.aim().ifPresent(aim -> rectangle(BARS_AT + aim * scale - 1, 2, 20, "#000"));
    text(BARS_AT + extent(bar) * scale + 6, "", bar.text());
    y += ROW;
  }

  private void text(double x, String attributes, String text) {
    shapes.append(
        "<text x=\"%s\" y=\"%s\"%s>%s</text>\n"
            .formatted(Math.round(x), y + 12, attributes, escaped(text)));
  }

  /** Centred on the row. */
  private void rectangle(double x, double width, int height, String colour) {
    shapes.append(
        "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" fill=\"%s\"/>\n"
            .formatted(Math.round(x), y + 8 - height / 2, Math.round(width), height, colour));
  }

  private static double extent(Bar bar) {
    return Math.max(bar.value(), bar.aim().orElse(0));
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
