package org.lanspan.lab.soak;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Unchecked;

/** Sets the time of day for one program, by libfaketime. The machine's own clock is never set. */
final class FakeWallClock {
  private final Lab lab;
  private final Path offset;

  FakeWallClock(Lab lab) {
    this.lab = lab;
    offset = lab.write("faketime", "+0\n");
  }

  String[] environment() {
    File library =
        Stream.of(Objects.requireNonNull(new File("/usr/lib").listFiles()))
            .map(folder -> new File(folder, "faketime/libfaketimeMT.so.1"))
            .filter(File::exists)
            .findAny()
            .orElseThrow(() -> new IllegalStateException("install the package libfaketime"));
    return new String[] {
      "LD_PRELOAD=" + library,
      "FAKETIME_TIMESTAMP_FILE=" + offset,
      "FAKETIME_CACHE_DURATION=1",
      "FAKETIME_DONT_FAKE_MONOTONIC=1",
      "FAKETIME_FORCE_MONOTONIC_FIX=0",
      "NO_FAKE_STAT=1"
    };
  }

  void setDaysFromToday(int days) {
    Unchecked.run(
        () -> Files.move(lab.write("faketime", "%+dd\n".formatted(days)), offset, ATOMIC_MOVE));
  }
}
