package org.lanspan.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ShortFuzzRunTest {
  private static final int RUNS = 15_000;

  @Test
  void aSeededPassOverEveryTargetFindsNothing() throws Exception {
    Path folder = Path.of("target/short-pass");
    JazzerProcess.delete(folder);

    // Edges alone guide it: the values that the product compares differ from one JVM to the next.
    JazzerProcess pass =
        JazzerProcess.run(
            FuzzTargets.names(),
            folder,
            "-seed=8766",
            "-runs=" + RUNS,
            "--trace=cov",
            "-use_cmp=0",
            "-use_memmem=0");

    assertThat(pass.status()).as(pass::finding).isZero();
    for (String name : FuzzTargets.names()) {
      assertThat(pass.executions(name))
          .as(name)
          .isGreaterThan(FuzzTargets.named(name).seeds().size());
      assertThat(pass.accepted(name)).as("inputs that %s accepted", name).isPositive();
    }
  }
}
