package org.lanspan.lab.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Unchecked;

/**
 * The packages, each built once in a run. Builds run outside the lab, as they fetch from Debian.
 */
final class BuiltPackages {
  static final Path SOURCE = Lab.checkout().resolve("target-images");
  static final Path TARGET = SOURCE.resolve("target");

  private static final Set<List<String>> BUILT = new HashSet<>();

  private BuiltPackages() {}

  /** The file of that architecture and feature whose name has that end. */
  static synchronized Path of(String arch, String feature, String end) {
    if (!BUILT.contains(List.of(arch, feature))) {
      build(TARGET, "true", arch, feature);
      BUILT.add(List.of(arch, feature));
      BUILT.add(List.of("nojre", feature));
    }
    String jar = Lab.checkout().resolve("felix-runtime/target/lanspan/lib/lanspan.jar").toString();
    String version =
        output("unzip", "-p", jar, "META-INF/MANIFEST.MF")
            .replaceAll("(?s).*Implementation-Version: (\\S+).*", "$1");
    return TARGET.resolve("lanspan-" + feature + "_" + version + "_" + end);
  }

  static Path ipk(String arch) {
    return of(arch, "gateway", arch + ".ipk");
  }

  /** Builds into the folder, in a shell that first runs {@code before}. */
  static void build(Path target, String before, String arch, String feature) {
    output(
        "env",
        "LANSPAN_IMAGES=" + target,
        "LANSPAN_DISTRIBUTION=" + Lab.checkout().resolve("felix-runtime/target/lanspan"),
        "sh",
        "-c",
        before + " && exec \"$@\"",
        "sh",
        SOURCE.resolve("build").toString(),
        arch,
        feature);
  }

  static Path tool(String name) {
    return Path.of(output(SOURCE.resolve("test-tools").toString()).strip(), name);
  }

  /** Every shell script that builds the packages or is in them. */
  static List<String> scripts() {
    String launcher = Lab.checkout().resolve("felix-runtime/src/main/sh").toString();
    return output(
            "grep", "-rlE", "--exclude-dir=target", "^#(!| shellcheck)", "" + SOURCE, launcher)
        .lines()
        .toList();
  }

  /** Runs a command that must succeed, for as long as it takes. */
  static String output(String... command) {
    return Unchecked.get(
        () -> {
          Process process =
              new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
          String output = new String(process.getInputStream().readAllBytes(), UTF_8);
          if (process.waitFor() != 0) {
            throw new IllegalStateException(String.join(" ", command) + " failed:\n" + output);
          }
          return output;
        });
  }
}
