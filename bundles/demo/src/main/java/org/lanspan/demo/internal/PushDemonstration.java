package org.lanspan.demo.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.demo.internal.SampleDevices.Device;

/**
 * Shows DNS Push in the demo: a device arrives and leaves while the real {@code watch} command is
 * subscribed to its type.
 */
final class PushDemonstration implements Invocation {
  static final Device GUEST =
      new Device("Guest Scanner", "_uscan._tcp", "scanner", 8443, Map.of("ty", "Flatbed"));
  static final String BROWSE_NAME = GUEST.type() + ".demo.home.arpa";

  private static final int TIMEOUT_SECONDS = 45;

  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
  private final String resolver;

  PushDemonstration(String resolver) {
    this.resolver = resolver;
  }

  void show(ControlCommand watch, Invocation out) throws IOException, InterruptedException {
    Thread watcher = new Thread(() -> runUntilInterrupted(watch), "lanspan-demo-watch");
    watcher.setDaemon(true);
    watcher.start();
    try (SampleDevices guests = new SampleDevices(List.of(GUEST))) {
      next("lanspan: watching");
      out.print("");
      out.print("  A scanner is switched on.");
      guests.start();
      out.print("    " + next("+"));
      out.print("  It is switched off.");
      guests.close();
      out.print("    " + next("-"));
    } finally {
      watcher.interrupt();
    }
  }

  private void runUntilInterrupted(ControlCommand watch) {
    try {
      watch.run(this);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String next(String start) throws IOException, InterruptedException {
    String line = lines.poll(TIMEOUT_SECONDS, SECONDS);
    if (line == null || !line.startsWith(start)) {
      throw new IOException(line == null ? "nothing came by DNS Push" : "watch said: " + line);
    }
    return line;
  }

  @Override
  public List<String> arguments() {
    return List.of(BROWSE_NAME);
  }

  @Override
  public List<String> option(String name) {
    return name.equals("--resolver") ? List.of(resolver) : List.of();
  }

  @Override
  public void print(String line) {
    lines.add(line);
  }

  @Override
  public void error(String line) {
    lines.add(line);
  }
}
