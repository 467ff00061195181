package org.lanspan.lab;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What a JVM holds that a bundle could leak. */
record Footprint(long classLoaders, List<String> threads, long sockets, long files) {
  /** The histogram comes after a full collection, so it counts only what is reachable. */
  static Footprint of(Host host, Program jvm) {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    long classLoaders =
        host.run(jcmd, Long.toString(jvm.pid()), "GC.class_histogram")
            .lines()
            .filter(line -> line.endsWith("$BundleClassLoader"))
            .mapToLong(line -> Long.parseLong(line.strip().split("\\s+", -1)[1]))
            .findAny()
            .orElseThrow();
    List<String> threads =
        each(jvm, "task", task -> Files.readString(task.resolve("comm")).strip());
    List<String> open = each(jvm, "fd", fd -> Files.readSymbolicLink(fd).toString());
    long sockets = open.stream().filter(target -> target.startsWith("socket:")).count();
    return new Footprint(classLoaders, threads, sockets, open.size() - sockets);
  }

  private interface Reader {
    String read(Path entry) throws IOException;
  }

  private static List<String> each(Program jvm, String folder, Reader reader) {
    List<String> found = new ArrayList<>();
    for (File entry : Objects.requireNonNull(new File("/proc/" + jvm.pid(), folder).listFiles())) {
      try {
        found.add(reader.read(entry.toPath()));
      } catch (IOException e) {
        // It has ended since it was listed.
      }
    }
    return found.stream().sorted().toList();
  }
}
