package org.lanspan.manual;

import java.util.List;
import java.util.stream.Stream;

/** The first table under a heading of a Markdown page. */
record PageTable(List<String> columns, List<List<String>> rows) {
  static PageTable under(String heading, String page) {
    List<List<String>> lines =
        page.lines()
            .dropWhile(line -> !line.equals("## " + heading))
            .skip(1)
            .takeWhile(line -> !line.startsWith("## "))
            .dropWhile(line -> !line.startsWith("|"))
            .takeWhile(line -> line.startsWith("|"))
            .map(PageTable::cells)
            .toList();
    if (lines.size() < 3) {
      throw new IllegalArgumentException("no table under '" + heading + "'");
    }
    return new PageTable(lines.get(0), lines.subList(2, lines.size()));
  }

  /** Without Markdown's emphasis. */
  String cell(List<String> row, String column) {
    if (!columns.contains(column)) {
      throw new IllegalArgumentException("no column '" + column + "' among " + columns);
    }
    return row.get(columns.indexOf(column)).replaceAll("[`*]", "");
  }

  private static List<String> cells(String line) {
    return Stream.of(line.substring(1, line.length() - 1).split("\\|", -1))
        .map(String::strip)
        .toList();
  }
}
