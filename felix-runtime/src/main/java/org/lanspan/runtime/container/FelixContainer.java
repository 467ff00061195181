package org.lanspan.runtime.container;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.felix.framework.Felix;
import org.jspecify.annotations.Nullable;
import org.lanspan.update.overlay.BundleJar;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts and stops the OSGi framework, Felix, with a throw-away cache. Bundles run from where they
 * are, and are not copied.
 */
public final class FelixContainer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FelixContainer.class);

  private static final String OURS = "org.lanspan.";
  private static final int STOP_MILLIS = 10_000;

  // Configuration is in Config Admin before anything that reads it starts, so that the DNS server
  // never binds its default port when another is configured.
  private static final int PLATFORM_LEVEL = 1;
  private static final int CONFIG_LEVEL = 2;
  private static final int SERVICE_LEVEL = 3;
  // The server follows its zones, so that it never denies a name that is about to exist. What only
  // the operator uses comes last, which shortens the gap when an update restarts everything.
  private static final int SERVER_LEVEL = 4;
  private static final int OPERATOR_LEVEL = 5;

  /** As in features/container.bnd, and also under the version that older libraries import. */
  static final String SLF4J =
      "org.slf4j;org.slf4j.event;org.slf4j.helpers;org.slf4j.spi;version=2.0.20,"
          + "org.slf4j;version=1.7.36";

  /** Sends the framework's errors, which are all that it logs by default, to slf4j. */
  private static final class FelixLog extends org.apache.felix.framework.Logger {
    @Override
    protected void doLog(int level, String message, @Nullable Throwable cause) {
      LoggerFactory.getLogger("felix").error(message, cause);
    }
  }

  private final Felix felix;

  /**
   * Makes a container that is not yet started.
   *
   * @param properties framework properties
   * @param shared export clauses of the packages that the bundles share with the class path
   */
  public FelixContainer(Path scratch, Map<String, String> properties, List<String> shared) {
    List<String> exports = new ArrayList<>(shared);
    exports.add(SLF4J);
    Map<String, Object> settings = new HashMap<>(properties);
    settings.put(Constants.FRAMEWORK_STORAGE, scratch.resolve("felix").toString());
    settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, String.join(",", exports));
    settings.put(Constants.FRAMEWORK_BEGINNING_STARTLEVEL, String.valueOf(OPERATOR_LEVEL));
    settings.put("felix.startlevel.bundle", String.valueOf(SERVICE_LEVEL));
    settings.put("felix.log.logger", new FelixLog());
    settings.put("felix.cache.locking", "false");
    settings.put("felix.resolver.parallelism", "1");
    settings.put("felix.service.urlhandlers", "false");
    // The command line has the bundles on its class path, and they must never see those copies.
    settings.put("felix.bootdelegation.implicit", "false");
    settings.put("ds.log.extension", "false");
    DescriptorParsers.makeDefault();
    felix = new Felix(settings);
  }

  /**
   * Starts the bundles. One that fails is logged, and the rest go on.
   *
   * @param wanted which to start; the others only export packages
   * @param stopping run when the framework begins to stop, whoever asked it to
   */
  public void start(List<Path> bundles, Predicate<Bundle> wanted, Runnable stopping)
      throws IOException {
    try {
      felix.init();
      BundleContext context = felix.getBundleContext();
      context.addBundleListener(
          (SynchronousBundleListener)
              event -> {
                if (event.getType() == BundleEvent.STOPPING && event.getBundle().equals(felix)) {
                  stopping.run();
                }
              });
      bundles.forEach(jar -> install(context, jar, wanted));
      felix.start();
      // Made during an update, Felix's refresh thread would keep that update's class loaders.
      felix.adapt(FrameworkWiring.class).refreshBundles(List.of());
    } catch (BundleException e) {
      throw new IOException("the container cannot start: " + e.getMessage(), e);
    }
  }

  /** The services of a type whose package is shared with the class path. */
  public <S> List<S> services(Class<S> type) {
    BundleContext context = felix.getBundleContext();
    try {
      return context.getServiceReferences(type, null).stream().map(context::getService).toList();
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      felix.stop();
      if (felix.waitForStop(STOP_MILLIS).getType() == FrameworkEvent.WAIT_TIMEDOUT) {
        throw new IOException("a bundle did not stop within " + STOP_MILLIS / 1000 + " s");
      }
    } catch (BundleException e) {
      throw new IOException("the container cannot stop: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void install(BundleContext context, Path jar, Predicate<Bundle> wanted) {
    try {
      Bundle bundle = context.installBundle(BundleJar.location(jar));
      String name = String.valueOf(bundle.getSymbolicName());
      bundle.adapt(BundleStartLevel.class).setStartLevel(level(name));
      if (wanted.test(bundle)) {
        bundle.start();
      }
    } catch (BundleException e) {
      LOG.error("cannot install {}: {}", jar, e.getMessage());
    }
  }

  private static int level(String symbolicName) {
    if (!symbolicName.startsWith(OURS)) {
      return PLATFORM_LEVEL;
    }
    return switch (symbolicName.substring(OURS.length())) {
      case "config" -> CONFIG_LEVEL;
      case "dns" -> SERVER_LEVEL;
      case "control", "diagnosis", "status", "update" -> OPERATOR_LEVEL;
      default -> SERVICE_LEVEL;
    };
  }
}
