package org.lanspan.update.overlay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BootSelectionTest {
  private OverlayFixture gateway;

  @BeforeEach
  void flash(@TempDir Path folder) throws IOException {
    gateway = new OverlayFixture(folder);
  }

  @Test
  void threeFailedStartsDropTheLastUpdateAndTwoMoreDropAll() throws IOException {
    gateway.update("a 1.1.0");
    gateway.update("a 1.2.0", "b 1.2.0");

    for (int start = 0; start < 3; start++) {
      assertThat(gateway.boot()).containsExactly("a 1.2.0", "b 1.2.0");
    }
    for (int start = 0; start < 2; start++) {
      assertThat(gateway.boot()).containsExactly("a 1.1.0", "b 1.0.0");
    }
    for (int start = 5; start < 50; start++) {
      assertThat(gateway.boot()).containsExactly("a 1.0.0", "b 1.0.0");
    }
    assertThat(gateway.overlay.read().dropped())
        .containsExactly(
            "a 1.2.0, b 1.2.0: 3 starts in a row did not last",
            "a 1.1.0: 5 starts in a row did not last");
    assertThat(gateway.stored("").toFile().list()).containsExactly("index");
  }

  @Test
  void aProvenSetBootsForEverWithNoWrite() throws IOException {
    gateway.update("a 1.1.0");
    gateway.prove();
    gateway.overlay = new OverlayFolder(gateway.state, new FailingDisk(0));

    for (int start = 0; start < 10; start++) {
      assertThat(gateway.boot()).contains("a 1.1.0");
    }
  }

  @Test
  void newFirmwareWinsUnlessTheUpdateIsNewer() throws IOException {
    gateway.update("a 1.1.0", "b 1.3.0");
    gateway.prove();
    gateway.flash("a 1.2.0", "b 1.2.0");

    assertThat(gateway.boot()).containsExactly("a 1.2.0", "b 1.3.0");
    assertThat(gateway.overlay.read().starts()).as("the mixture is unproven").isOne();
    assertThat(gateway.overlay.read().dropped()).isEmpty();
  }

  @Test
  void newFirmwareWinsATieAndEndsAForcedDowngradeAndWhatWasAdded() throws IOException {
    gateway.update("a 1.1.0", "b 0.9.0", "added 1.0.0");
    assertThat(gateway.boot()).containsExactly("a 1.1.0", "added 1.0.0", "b 0.9.0");
    gateway.flash("a 1.1.0", "b 1.0.0");

    assertThat(gateway.boot()).containsExactly("a 1.1.0", "b 1.0.0");
    assertThat(gateway.overlay.read().entries()).isEmpty();
  }

  @Test
  void newFirmwareWinsOverANewerUpdateThatDoesNotResolveWithIt() throws IOException {
    gateway.update("b 3.0.0");
    gateway.flash("a 2.0.0", "b 2.0.0");
    gateway.resolver = index -> false;

    assertThat(gateway.boot()).containsExactly("a 2.0.0", "b 2.0.0");
  }

  @Test
  void aDamagedJarTakesItsWholeUpdateAway() throws IOException {
    gateway.update("a 1.1.0");
    gateway.update("a 1.2.0", "b 1.2.0");
    Files.writeString(gateway.stored("2-b.jar"), "worn out");

    assertThat(gateway.boot()).containsExactly("a 1.1.0", "b 1.0.0");
    assertThat(gateway.overlay.read().dropped())
        .containsExactly("a 1.2.0, b 1.2.0: a stored jar is damaged");
  }

  @Test
  void whatNeededADroppedUpdateGoesWithIt() throws IOException {
    gateway.update("a 1.1.0");
    gateway.update("b 1.1.0");
    Files.delete(gateway.stored("1-a.jar"));
    gateway.resolver = index -> index.current().containsKey("a");

    assertThat(gateway.boot()).containsExactly("a 1.0.0", "b 1.0.0");
  }

  @Test
  void aDamagedIndexBootsTheFirmware() throws IOException {
    gateway.update("a 1.1.0");
    Files.write(gateway.stored("index"), new byte[100]);

    assertThat(gateway.boot()).containsExactly("a 1.0.0", "b 1.0.0");
    assertThat(gateway.overlay.read().dropped())
        .containsExactly("every update: their index is damaged");
  }

  @Test
  void aBundleKeepsOneEarlierUpdateToGoBackTo() throws IOException {
    for (int minor = 1; minor <= 20; minor++) {
      gateway.update("a 1." + minor + ".0");
    }
    assertThat(gateway.stored("").toFile().list())
        .containsExactlyInAnyOrder("index", "19-a.jar", "20-a.jar");

    gateway.rollBack("a");
    assertThat(gateway.boot()).contains("a 1.19.0");
    gateway.rollBack("a");
    assertThat(gateway.boot()).contains("a 1.0.0");
  }
}
