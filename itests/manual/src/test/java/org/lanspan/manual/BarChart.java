package org.lanspan.manual;

import java.util.List;

/** Panels of horizontal bars as SVG. Each panel has a scale of its own, from zero. */
final class BarChart {
  private static final int WIDTH = 760;
  private static final int BARS_AT = 340;
  private static final int LONGEST_BAR = 330;
  private static final int ROW = 22;

  /** One of ours is drawn in colour, and what it is compared with in grey. */
  record Bar(String label, double value, String text, boolean ours) {}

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
    double most = panel.bars().stream().mapToDouble(Bar::value).max().orElseThrow();
    panel.bars().forEach(bar -> draw(bar, LONGEST_BAR / most));
    y += 8;
  }

  private void draw(Bar bar, double scale) {
    text(BARS_AT - 8, " text-anchor=\"end\"", bar.label());
    rectangle(bar.value() * scale, bar.ours() ? "#2b7bba" : "#aaa");
    text(BARS_AT + bar.value() * scale + 6, "", bar.text());
    y += ROW;
  }

  private void text(double x, String attributes, String text) {
    shapes.append(
        "<text x=\"%s\" y=\"%s\"%s>%s</text>\n"
            .formatted(Math.round(x), y + 12, attributes, escaped(text)));
  }

  private void rectangle(double width, String colour) {
    shapes.append(
        "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"16\" fill=\"%s\"/>\n"
            .formatted(BARS_AT, y, Math.round(width), colour));
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
