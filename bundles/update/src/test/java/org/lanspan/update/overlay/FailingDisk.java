package org.lanspan.update.overlay;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Loses power after so many steps. A write that is cut short leaves half of its draft. */
final class FailingDisk implements OverlayFolder.Disk {
  /** Not an IOException: a machine without power handles nothing. */
  static final class PowerLoss extends Error {}

  private int stepsLeft;

  FailingDisk(int steps) {
    stepsLeft = steps;
  }

  @Override
  public void replace(Path file, byte[] content) throws IOException {
    if (stepsLeft-- == 0) {
      Files.createDirectories(file.getParent());
      Files.write(Path.of(file + ".new"), Arrays.copyOf(content, content.length / 2));
      throw new PowerLoss();
    }
    OverlayFolder.Disk.super.replace(file, content);
    step();
  }

  @Override
  public void delete(Path file) throws IOException {
    OverlayFolder.Disk.super.delete(file);
    step();
  }

  private void step() {
    if (stepsLeft-- == 0) {
      throw new PowerLoss();
    }
  }
}
