package org.lanspan.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ShortPassTest {
  private static final int RUNS = 20_000;

  @Test
  void aSeededPassOverEveryTargetFindsNothing() throws Exception {
    Path folder = Path.of("target/short-pass");
    Pass.delete(folder);

    Pass pass = Pass.run(Targets.names(), folder, "-seed=8766", "-runs=" + RUNS);

    assertThat(pass.status()).as(pass::finding).isZero();
    assertThat(Targets.names())
        .allSatisfy(name -> assertThat(pass.executions(name)).as(name).isGreaterThan(50));
    assertThat(Targets.names())
        .allSatisfy(name -> assertThat(pass.accepted(name)).as(name).isPositive());
  }
}
