package org.lanspan.update.overlay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The power goes during and after every write and every removal. */
class PowerLossTest {
  private static final List<String> FACTORY = List.of("a 1.0.0", "b 1.0.0");
  private static final List<String> FIRST = List.of("a 1.1.0", "b 1.1.0");
  private static final List<String> SECOND = List.of("a 1.2.0", "b 1.2.0");

  private interface Step {
    void on(OverlayFixture gateway) throws IOException;
  }

  @TempDir Path folder;

  @Test
  void duringTheFirstUpdate() throws IOException {
    assertThat(bootsAfterCutting(gateway -> {}, gateway -> gateway.update("a 1.1.0", "b 1.1.0")))
        .containsExactly(FACTORY, FIRST);
  }

  @Test
  void duringAnUpdateThatDisplacesOldJars() throws IOException {
    assertThat(bootsAfterCutting(this::twice, gateway -> gateway.update("a 1.3.0", "b 1.3.0")))
        .containsExactly(SECOND, List.of("a 1.3.0", "b 1.3.0"));
  }

  @Test
  void duringARollback() throws IOException {
    assertThat(bootsAfterCutting(this::twice, gateway -> gateway.rollBack("a")))
        .containsExactly(SECOND, List.of("a 1.1.0", "b 1.2.0"));
  }

  @Test
  void duringAReset() throws IOException {
    assertThat(bootsAfterCutting(this::twice, gateway -> gateway.overlay.erase()))
        .containsExactly(FACTORY);
  }

  @Test
  void duringTheStartThatDropsAnUpdate() throws IOException {
    Step crashing =
        gateway -> {
          twice(gateway);
          gateway.overlay.commit(
              gateway.overlay.read().withStarts(BootSelection.STARTS_FOR_THE_LAST_UPDATE));
        };
    assertThat(bootsAfterCutting(crashing, OverlayFixture::boot)).containsExactly(FIRST);
  }

  private void twice(OverlayFixture gateway) throws IOException {
    gateway.update("a 1.1.0", "b 1.1.0");
    gateway.update("a 1.2.0", "b 1.2.0");
  }

  /** The different sets that boot, as the cut comes later and later. */
  private List<List<String>> bootsAfterCutting(Step prepare, Step change) throws IOException {
    List<List<String>> booted = new ArrayList<>();
    for (int steps = 0; ; steps++) {
      OverlayFixture gateway = new OverlayFixture(folder.resolve("cut" + steps));
      prepare.on(gateway);
      gateway.overlay = new OverlayFolder(gateway.state, new FailingDisk(steps));
      try {
        change.on(gateway);
        assertThat(steps).isGreaterThan(2);
        return booted.stream().distinct().toList();
      } catch (FailingDisk.PowerLoss e) {
        gateway.overlay = new OverlayFolder(gateway.state);
        booted.add(gateway.boot());
        assertThat(gateway.stored("").toFile().list((in, name) -> !name.equals("index")))
            .as("nothing is left over")
            .hasSameSizeAs(gateway.overlay.read().entries());
      }
    }
  }
}
