package org.lanspan.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One run of Jazzer, in a process of its own because libFuzzer ends the process that it runs in.
 */
record JazzerProcess(int status, List<String> log) {
  private static final String PRODUCT = "org.lanspan.**:org.xbill.DNS.**";
  private static final String HARNESS = "org.lanspan.fuzz.**:org.lanspan.testkit.**";

  /** Leaves its log, its findings and the inputs that reached new code in {@code folder}. */
  static JazzerProcess run(List<String> targets, Path folder, String... flags)
      throws IOException, InterruptedException {
    Path corpus = Files.createDirectories(folder.resolve("corpus"));
    Path scratch = folder.resolve("scratch");
    delete(scratch);
    Files.createDirectories(scratch);
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-OmitStackTraceInFastThrow",
                "-Djava.io.tmpdir=" + scratch.toAbsolutePath(),
                "-Dslf4j.internal.verbosity=WARN",
                "-Dslf4j.provider=" + LoggedFaults.class.getName(),
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + JazzerEntryPoint.class.getName(),
                "--target_args=" + String.join(" ", targets),
                "--instrumentation_includes=" + PRODUCT,
                "--instrumentation_excludes=" + HARNESS,
                "--custom_hook_includes=" + PRODUCT,
                "--reproducer_path=" + scratch,
                "-artifact_prefix=" + corpus + "/", // so that the next pass tries a finding first
                "-seed_inputs=" + writeSeeds(targets, scratch),
                "-max_len=4096",
                "-len_control=10",
                "-timeout=60",
                "-reload=0"));
    command.addAll(List.of(flags));
    command.add(corpus.toString());
    Path log = folder.resolve("log");
    Process jazzer =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      return new JazzerProcess(jazzer.waitFor(), Files.readAllLines(log, ISO_8859_1));
    } finally {
      jazzer.destroyForcibly();
    }
  }

  static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  long executions(String target) {
    return count("executions " + target + " ");
  }

  long accepted(String target) {
    return count("accepted " + target + " ");
  }

  private long count(String start) {
    return log.stream()
        .filter(line -> line.startsWith(start))
        .mapToLong(line -> Long.parseLong(line.substring(start.length())))
        .sum();
  }

  /** The log without the lines that only tell of progress. */
  String finding() {
    return log.stream()
        .filter(line -> !line.startsWith("#") && !line.startsWith("INFO: "))
        .collect(Collectors.joining("\n"));
  }

  /** Gives the files as a list, because the order within a folder differs between machines. */
  private static String writeSeeds(List<String> targets, Path folder) throws IOException {
    List<String> files = new ArrayList<>();
    for (int i = 0; i < targets.size(); i++) {
      for (byte[] seed : FuzzTargets.named(targets.get(i)).seeds()) {
        byte[] input = ByteBuffer.allocate(1 + seed.length).put((byte) i).put(seed).array();
        files.add(Files.write(folder.resolve("seed-" + files.size()), input).toString());
      }
    }
    return String.join(",", files);
  }
}
