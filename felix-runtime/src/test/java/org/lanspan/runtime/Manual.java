package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Reads the tables of the pages in docs/. */
final class Manual {
  private Manual() {}

  /** The body rows, as cells, of the first table after the heading that starts this way. */
  static List<List<String>> table(String page, String heading) throws IOException {
    return Files.readAllLines(Path.of("../docs", page)).stream()
        .dropWhile(line -> !line.startsWith(heading))
        .dropWhile(line -> !line.startsWith("|"))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .map(row -> Stream.of(row.split("(?<!\\\\)\\|")).skip(1).map(String::strip).toList())
        .toList();
  }
}
