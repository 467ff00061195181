package org.lanspan.update.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.lanspan.update.overlay.BundleJar;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.FrameworkListener;

/** Swaps one set of bundles for another, and stores the new set if it works, or else swaps back. */
final class UpdateTransaction {
  private static final int POLL_MILLIS = 50;

  /** Makes the new set the one that boots. */
  interface Commit {
    void run() throws IOException;
  }

  private final BundleContext framework;
  private final Duration timeout;
  private final Map<String, BundleJar> before;
  private final Map<String, BundleJar> after;
  private final Set<String> changed = new TreeSet<>();
  private final List<String> startErrors = new CopyOnWriteArrayList<>();

  UpdateTransaction(
      BundleContext framework,
      Duration timeout,
      Map<String, BundleJar> before,
      Map<String, BundleJar> after) {
    this.framework = framework;
    this.timeout = timeout;
    this.before = before;
    this.after = after;
    changed.addAll(before.keySet());
    changed.addAll(after.keySet());
    changed.removeIf(name -> before.containsKey(name) && before.get(name).equals(after.get(name)));
  }

  /**
   * Swaps, checks the result, and commits or swaps back.
   *
   * @param losesNothing whether all that works now must work afterwards
   */
  UpdateOutcome run(boolean losesNothing, Commit commit) throws InterruptedException {
    HealthSnapshot health = HealthSnapshot.of(framework);
    Set<String> stopped = new HashSet<>();
    BundleSwap.installed(framework).values().stream()
        .filter(bundle -> bundle.getState() != Bundle.ACTIVE)
        .forEach(bundle -> stopped.add(bundle.getSymbolicName()));
    FrameworkListener listener = this::noteError;
    framework.addFrameworkListener(listener);
    try {
      List<String> faults = new ArrayList<>();
      try {
        List<String> restarted = swapTo(after, Set.of());
        faults.addAll(faultsSince(losesNothing ? health : health.expectingNothing()));
        if (faults.isEmpty()) {
          commit.run();
          return new UpdateOutcome.Done(changed.stream().map(this::describe).toList(), restarted);
        }
        faults.addAll(startErrors);
      } catch (IOException | BundleException | RuntimeException e) {
        faults.add(e.toString());
      }
      swapTo(before, stopped);
      return new UpdateOutcome.Undone(faults, faultsSince(health));
    } catch (IOException | BundleException | TimeoutException | RuntimeException e) {
      return new UpdateOutcome.Stuck(String.valueOf(e.getMessage()));
    } finally {
      framework.removeFrameworkListener(listener);
    }
  }

  private List<String> swapTo(Map<String, BundleJar> set, Set<String> stopped)
      throws IOException, BundleException, InterruptedException, TimeoutException {
    Set<String> removed = new HashSet<>(changed);
    removed.removeAll(set.keySet());
    List<BundleJar> jars = set.values().stream().filter(j -> changed.contains(j.name())).toList();
    return new BundleSwap(framework, timeout).apply(jars, removed, stopped);
  }

  /** A sure failure ends the wait at once, while the server still holds the queries of a zone. */
  private List<String> faultsSince(HealthSnapshot baseline) throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (true) {
      HealthSnapshot now = HealthSnapshot.of(framework);
      if (!now.failedSince(baseline).isEmpty()) {
        return now.failedSince(baseline);
      }
      List<String> awaited = now.awaitedSince(baseline);
      if (awaited.isEmpty() || System.nanoTime() - deadline > 0) {
        return awaited.stream().distinct().toList();
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  private void noteError(FrameworkEvent event) {
    Throwable error = event.getThrowable();
    if (event.getType() == FrameworkEvent.ERROR && error != null) {
      startErrors.add(String.valueOf(error.getCause() == null ? error : error.getCause()));
    }
  }

  private String describe(String name) {
    return name + " " + version(before.get(name)) + " -> " + version(after.get(name));
  }

  private static String version(@Nullable BundleJar jar) {
    return jar == null ? "none" : jar.version().toString();
  }
}
