package org.lanspan.lab;

import com.sun.security.auth.module.UnixSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks that this machine has the privileges and programs that a lab needs. */
public final class Prerequisites {
  /** Debian's own, which sees the python3-zeroconf package. */
  public static final String PYTHON = "/usr/bin/python3";

  public static final String PATH = "/usr/sbin:/usr/bin:/sbin:/bin";

  private static final List<String> PROGRAMS =
      List.of(
          "unshare",
          "nsenter",
          "setpriv",
          "ip",
          "nft",
          "tcpdump",
          "chromium",
          "curl",
          "avahi-daemon",
          "avahi-browse",
          "dbus-daemon",
          "python3",
          "dig",
          "delv",
          "kdig",
          "openssl",
          "dnsmasq",
          "unbound",
          "dnsperf",
          "unzip",
          "jq",
          "eu-strip",
          "libdeflate-gzip",
          "shellcheck",
          "systemd-analyze",
          "busybox");

  private Prerequisites() {}

  /** Why no lab can run here; empty when one can. */
  public static Optional<String> whyUnavailable() {
    if (!System.getProperty("os.name").equals("Linux")) {
      return Optional.of("the lab needs Linux network namespaces");
    }
    if (new UnixSystem().getUid() != 0) {
      return Optional.of("the lab needs root, to make network namespaces");
    }
    Optional<String> lacking = lacking(PROGRAMS.toArray(String[]::new));
    if (lacking.isPresent()) {
      return lacking;
    }
    if (!succeeds(PYTHON, "-c", "import zeroconf")) {
      return Optional.of("the lab needs the Debian package python3-zeroconf");
    }
    if (!succeeds(PYTHON, "-c", "import prometheus_client")) {
      return Optional.of("the lab needs the Debian package python3-prometheus-client");
    }
    if (!succeeds("unshare", "--net", "--mount", "--uts", "true")) {
      return Optional.of("this machine or container does not let root make namespaces");
    }
    return Optional.empty();
  }

  public static Optional<String> lacking(String... programs) {
    List<String> missing = Stream.of(programs).filter(program -> !installed(program)).toList();
    return missing.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the lab needs " + String.join(", ", missing) + "; .ci/run lists the Debian packages");
  }

  private static boolean installed(String program) {
    return Stream.of(PATH.split(":", -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }

  private static boolean succeeds(String... command) {
    return Unchecked.get(() -> new ProcessBuilder(command).start().waitFor()) == 0;
  }
}
