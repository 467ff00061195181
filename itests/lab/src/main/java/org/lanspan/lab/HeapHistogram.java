package org.lanspan.lab;

import java.nio.file.Path;

/**
 * The class histogram of a running JVM's heap, from jcmd. It collects first, so it counts only what
 * is reachable.
 */
public record HeapHistogram(String text) {
  public static HeapHistogram of(Host host, Program jvm) {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    return new HeapHistogram(host.run(jcmd, Long.toString(jvm.pid()), "GC.class_histogram"));
  }

  public long liveBytes() {
    return column("Total ", 2);
  }

  /** Of the class whose name ends so. There must be some. */
  public long instances(String className) {
    return column(className, 1);
  }

  private long column(String row, int column) {
    return text.lines()
        .filter(line -> line.endsWith(row) || line.startsWith(row))
        .mapToLong(line -> Long.parseLong(line.strip().split("\\s+", -1)[column]))
        .findAny()
        .orElseThrow(() -> new IllegalStateException("no " + row + " in:\n" + text));
  }
}
