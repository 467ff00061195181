package org.lanspan.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class PerformanceChartTest {
  private static final String PAGE =
      """
      ## Cached answers
      | Server | Answers a second |
      |---|--:|
      | C & co | 2,000 |
      | Lanspan | 1,000 (900–1,100) |
      | | |
      ## Memory
      | Running | MiB |
      |---|--:|
      | `relay` | 66 |
      ## Against a reflector
      | Link | Packets, reflector | Packets, Lanspan |
      |---|--:|--:|
      | `lan` | 10 | 0 |
      """;

  @Test
  void theChartShowsThePagesFigures() throws IOException {
    String drawn = PerformanceChart.svg(Files.readString(Path.of("../../docs/performance.md")));
    Path fresh = Files.writeString(Path.of("target/performance.svg"), drawn);

    assertThat(Path.of("../../docs/performance.svg"))
        .withFailMessage("The figures have changed. Copy %s to docs/.", fresh.toAbsolutePath())
        .exists()
        .hasContent(drawn);
  }

  @Test
  void barsAreToScale() {
    assertThat(PerformanceChart.svg(PAGE))
        .containsSubsequence(
            ">C &amp; co<",
            "width=\"330\" height=\"16\" fill=\"#aaa\"",
            ">Lanspan<",
            "width=\"165\" height=\"16\" fill=\"#2b7bba\"",
            ">1,000<",
            ">relay<",
            "width=\"330\"",
            ">lan, Lanspan<",
            "width=\"0\"");
  }

  @Test
  void aSectionWithNoTableDoesNotBorrowTheNextOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PerformanceChart.svg("## Memory\nNone.\n" + PAGE))
        .withMessage("no table under 'Memory'");
  }
}
