package org.lanspan.lab.dns;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.stream.Collectors;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Unchecked;

/** The configuration files that docs/resolvers.md shows. */
final class ResolverRecipes {
  private ResolverRecipes() {}

  /** The code block whose first line is a comment that names the file. */
  static String recipe(String file) {
    String text =
        Unchecked.get(() -> Files.readAllLines(Lab.checkout().resolve("docs/resolvers.md")))
            .stream()
            .dropWhile(line -> !line.equals("# " + file))
            .takeWhile(line -> !line.equals("```"))
            .collect(Collectors.joining("\n", "", "\n"));
    assertThat(text).as("the recipe for " + file).isNotBlank();
    return text;
  }
}
