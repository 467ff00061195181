package org.lanspan.sleep.internal.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Checks that the process has CAP_NET_RAW, which packet sockets need, without loading JNA. */
public final class NetRawCapability {
  static final String LACKING =
      "sleep_proxy needs the capability CAP_NET_RAW, which this process lacks; grant it as an ambient capability (docs/sleep.md) and restart, or remove the option";

  private static final int CAP_NET_RAW = 13;
  private static final String EFFECTIVE = "CapEff:";

  private NetRawCapability() {}

  /** Why packet sockets cannot be opened, and what to do about it. Not for the loop. */
  public static Optional<String> problem() {
    try {
      return problemIn(Files.readString(Path.of("/proc/self/status"), ISO_8859_1));
    } catch (IOException e) {
      return Optional.of("sleep_proxy works only on Linux, with /proc mounted");
    }
  }

  public static Optional<String> problemIn(String processStatus) {
    boolean held =
        processStatus
            .lines()
            .filter(line -> line.startsWith(EFFECTIVE))
            .map(line -> Long.parseUnsignedLong(line.substring(EFFECTIVE.length()).strip(), 16))
            .anyMatch(bits -> (bits >> CAP_NET_RAW & 1) != 0);
    return held ? Optional.empty() : Optional.of(LACKING);
  }
}
