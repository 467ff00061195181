package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lanspan.runtime.container.Distribution;

/** What the assembled folder holds. */
class DistributionIT {
  private static final Path HOME = Path.of("target/lanspan");

  private final Distribution distribution = new Distribution(HOME);

  @Test
  void theGatewayFeatureIsEveryShippedBundle() throws IOException {
    assertThat(distribution.bundlesOf("gateway"))
        .containsExactlyInAnyOrderElementsOf(distribution.bundles());
  }

  @Test
  void everyFeatureFindsItsBundlesAndNamesNoPathOfTheBuild() throws IOException {
    assertThat(distribution.features()).contains("gateway", "proxy");
    for (String feature : distribution.features()) {
      assertThat(distribution.bundlesOf(feature))
          .contains(HOME.resolve("bundles/org.lanspan.control.jar"));
      assertThat(HOME.resolve("features/" + feature + ".bndrun")).content().doesNotContain("/");
    }
  }

  @Test
  void theNoticeListsExactlyTheShippedWorksOfOthers() throws IOException {
    List<String> listed =
        Pattern.compile("(?m)^\\S+\\.jar")
            .matcher(Files.readString(HOME.resolve("NOTICE")))
            .results()
            .map(MatchResult::group)
            .toList();
    try (Stream<Path> files = Files.walk(HOME)) {
      List<String> jars =
          files
              .map(file -> HOME.relativize(file).toString())
              .filter(name -> name.endsWith(".jar"))
              .toList();

      assertThat(listed)
          .isSubsetOf(jars)
          .containsAll(jars.stream().filter(name -> !name.contains("lanspan")).toList());
    }
  }
}
