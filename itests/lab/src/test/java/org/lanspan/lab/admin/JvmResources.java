package org.lanspan.lab.admin;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.lanspan.lab.HeapHistogram;
import org.lanspan.lab.Host;
import org.lanspan.lab.Program;

/** The class loaders, heap, threads and descriptors of a running JVM, to find a bundle's leaks. */
public record JvmResources(
    long classLoaders, long heapBytes, List<String> threads, long sockets, long files) {
  public static JvmResources of(Host host, Program jvm) {
    HeapHistogram heap = HeapHistogram.of(host, jvm);
    long classLoaders = heap.instances("$BundleClassLoader");
    List<String> threads =
        each(jvm, "task", task -> Files.readString(task.resolve("comm")).strip()).stream()
            // The JVM starts and ends these as it has code to compile.
            .filter(name -> !name.contains("CompilerThre"))
            .toList();
    List<String> open = each(jvm, "fd", fd -> Files.readSymbolicLink(fd).toString());
    long sockets = open.stream().filter(target -> target.startsWith("socket:")).count();
    return new JvmResources(
        classLoaders, heap.liveBytes(), threads, sockets, open.size() - sockets);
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
