package org.lanspan.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.stream.Collectors;

/** The configuration files that docs/resolvers.md shows. */
final class Recipes {
  private Recipes() {}

  /** The code block whose first line is a comment that names the file. */
  static String recipe(String file) {
    String text =
        Io.get(() -> Files.readAllLines(Lab.checkout().resolve("docs/resolvers.md"))).stream()
            .dropWhile(line -> !line.equals("# " + file))
            .takeWhile(line -> !line.equals("```"))
            .collect(Collectors.joining("\n", "", "\n"));
    assertThat(text).as("the recipe for " + file).isNotBlank();
    return text;
  }
}
