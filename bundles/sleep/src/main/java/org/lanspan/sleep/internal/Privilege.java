package org.lanspan.sleep.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Tells whether packet sockets can be had, without loading what opens them. */
final class Privilege {
  static final String LACKING =
      "sleep_proxy needs the capability CAP_NET_RAW, which this process lacks; grant it as an ambient capability (docs/sleep.md) and restart, or remove the option";

  private static final int CAP_NET_RAW = 13;
  private static final String EFFECTIVE = "CapEff:";

  private Privilege() {}

  /** What is missing, with the mend. Not for the loop. */
  static Optional<String> lack() {
    try {
      return lackIn(Files.readString(Path.of("/proc/self/status"), ISO_8859_1));
    } catch (IOException e) {
      return Optional.of("sleep_proxy works only on Linux, with /proc mounted");
    }
  }

  static Optional<String> lackIn(String processStatus) {
    boolean held =
        processStatus
            .lines()
            .filter(line -> line.startsWith(EFFECTIVE))
            .map(line -> Long.parseUnsignedLong(line.substring(EFFECTIVE.length()).strip(), 16))
            .anyMatch(bits -> (bits >> CAP_NET_RAW & 1) != 0);
    return held ? Optional.empty() : Optional.of(LACKING);
  }
}
