package org.lanspan.update.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.lanspan.update.overlay.BundleJar;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkListener;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.framework.wiring.FrameworkWiring;

/**
 * Replaces, adds and removes bundles in the running OSGi framework.
 *
 * <p>It stops and starts them by moving their start level, which the framework's own thread carries
 * out. So a bundle that hangs does not hang this thread. And the threads that the new bundles make
 * do not inherit this one's access context, which would keep the old class loaders for ever.
 */
record BundleSwap(BundleContext framework, Duration timeout) {
  /** Above the framework's start level, so a bundle that is moved there stops. */
  private static final int PARKED = 1000;

  private record StartLevel(Bundle bundle, int level) {
    static StartLevel of(Bundle bundle) {
      return new StartLevel(bundle, bundle.adapt(BundleStartLevel.class).getStartLevel());
    }

    void park() {
      bundle.adapt(BundleStartLevel.class).setStartLevel(PARKED);
    }

    void resume() {
      if (bundle.getState() != Bundle.UNINSTALLED) {
        bundle.adapt(BundleStartLevel.class).setStartLevel(level);
      }
    }
  }

  /** Every bundle but the framework itself, by name. */
  static Map<String, Bundle> installed(BundleContext framework) {
    Map<String, Bundle> bundles = new TreeMap<>();
    for (Bundle bundle : framework.getBundles()) {
      if (bundle.getBundleId() != 0) {
        bundles.put(bundle.getSymbolicName(), bundle);
      }
    }
    return bundles;
  }

  /**
   * Installs the jars in place of the bundles of their names.
   *
   * @param stopped those of the jars that are not to run
   * @return every bundle that was restarted, since it imports from these
   * @throws TimeoutException if a bundle does not finish starting or stopping
   */
  List<String> apply(Collection<BundleJar> jars, Set<String> removed, Set<String> stopped)
      throws IOException, BundleException, InterruptedException, TimeoutException {
    Map<String, Bundle> installed = installed(framework);
    Set<String> names = new HashSet<>(removed);
    jars.forEach(jar -> names.add(jar.name()));
    List<Bundle> leaving =
        installed.values().stream().filter(b -> names.contains(b.getSymbolicName())).toList();
    List<StartLevel> levels =
        new ArrayList<>(affectedBy(leaving, installed).stream().map(StartLevel::of).toList());
    levels.sort(Comparator.comparingInt(StartLevel::level).thenComparing(StartLevel::bundle));
    for (int i = levels.size() - 1; i >= 0; i--) {
      levels.get(i).park();
    }
    awaitStartLevels();
    try {
      for (BundleJar jar : jars) {
        Bundle bundle = installed.get(jar.name());
        if (bundle == null) {
          bundle =
              framework.installBundle("lanspan:" + jar.name(), Files.newInputStream(jar.file()));
          StartLevel added = StartLevel.of(bundle);
          levels.add(added);
          added.park();
        } else {
          bundle.update(Files.newInputStream(jar.file()));
        }
        // While it is parked, this only says whether it is to run.
        if (stopped.contains(jar.name())) {
          bundle.stop();
        } else {
          bundle.start();
        }
      }
      for (Bundle bundle : leaving) {
        if (removed.contains(bundle.getSymbolicName())) {
          bundle.uninstall();
        }
      }
      await(done -> wiring().refreshBundles(null, done));
    } finally {
      levels.forEach(StartLevel::resume);
    }
    awaitStartLevels();
    return levels.stream().map(level -> level.bundle().getSymbolicName()).sorted().toList();
  }

  private Set<Bundle> affectedBy(List<Bundle> leaving, Map<String, Bundle> installed) {
    Set<Bundle> affected = new HashSet<>(wiring().getDependencyClosure(leaving));
    // Every component restarts with the loop, in no order, and the server must follow its zones.
    Bundle server = installed.get("org.lanspan.dns");
    if (server != null && affected.contains(installed.get("org.lanspan.reactor"))) {
      affected.add(server);
    }
    return affected;
  }

  /** Requests are carried out in order, so the earlier ones are done when this idle one is. */
  private void awaitStartLevels() throws InterruptedException, TimeoutException {
    FrameworkStartLevel levels = framework.getBundle().adapt(FrameworkStartLevel.class);
    await(done -> levels.setStartLevel(levels.getStartLevel(), done));
  }

  private void await(Consumer<FrameworkListener> request)
      throws InterruptedException, TimeoutException {
    CountDownLatch done = new CountDownLatch(1);
    request.accept(event -> done.countDown());
    if (!done.await(timeout.toMillis(), MILLISECONDS)) {
      throw new TimeoutException(
          "a bundle did not start or stop within " + timeout.toSeconds() + " s");
    }
  }

  private FrameworkWiring wiring() {
    return framework.getBundle().adapt(FrameworkWiring.class);
  }
}
