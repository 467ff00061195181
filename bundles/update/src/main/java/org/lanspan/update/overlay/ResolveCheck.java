package org.lanspan.update.overlay;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/**
 * Checks that a set of bundles resolves, in an OSGi framework of its own that is never started. So
 * the verdict is that of the real resolver, no code of the jars runs, and the serving framework
 * sees nothing.
 *
 * @param storage a folder in RAM that may be emptied
 * @param launcherPackages the export clauses of the packages that the launcher gives the bundles
 */
public record ResolveCheck(Path storage, String launcherPackages) {
  private static final int STOP_MILLIS = 10_000;

  /** Why the set does not resolve; empty if it does. */
  public List<String> obstacles(Collection<BundleJar> jars) throws IOException {
    Map<String, String> settings = new HashMap<>();
    settings.put(Constants.FRAMEWORK_STORAGE, storage.toString());
    settings.put(Constants.FRAMEWORK_STORAGE_CLEAN, Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT);
    settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, launcherPackages);
    settings.put("felix.log.level", "0");
    // An idle thread of the resolver's pool would keep this framework for a minute.
    settings.put("felix.resolver.parallelism", "1");
    settings.put("felix.cache.locking", "false");
    settings.put("felix.service.urlhandlers", "false");
    Framework framework =
        ServiceLoader.load(FrameworkFactory.class, FrameworkFactory.class.getClassLoader())
            .findFirst()
            .orElseThrow()
            .newFramework(settings);
    try {
      framework.init();
      try {
        return resolve(framework, jars);
      } finally {
        framework.stop();
        framework.waitForStop(STOP_MILLIS);
      }
    } catch (BundleException e) {
      throw new IOException("cannot try the bundles out: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static List<String> resolve(Framework framework, Collection<BundleJar> jars) {
    List<Bundle> bundles = new ArrayList<>();
    for (BundleJar jar : jars) {
      try {
        bundles.add(framework.getBundleContext().installBundle(BundleJar.location(jar.file())));
      } catch (BundleException e) {
        Throwable cause = e.getCause() == null ? e : e.getCause();
        return List.of(jar + " has a manifest that is not valid: " + cause.getMessage());
      }
    }
    FrameworkWiring wiring = framework.adapt(FrameworkWiring.class);
    if (wiring.resolveBundles(bundles)) {
      return List.of();
    }
    List<Bundle> unresolved =
        bundles.stream().filter(b -> b.getState() == Bundle.INSTALLED).toList();
    List<String> unmet = unresolved.stream().flatMap(bundle -> unmet(bundle, wiring)).toList();
    List<String> names = unresolved.stream().map(Bundle::getSymbolicName).toList();
    return unmet.isEmpty()
        ? List.of(String.join(", ", names) + " would see two versions of one package")
        : unmet;
  }

  private static Stream<String> unmet(Bundle bundle, FrameworkWiring wiring) {
    String name = bundle.getSymbolicName() + " " + bundle.getVersion();
    return bundle.adapt(BundleRevision.class).getDeclaredRequirements(null).stream()
        .filter(need -> isMandatory(need) && wiring.findProviders(need).isEmpty())
        .map(
            need ->
                need.getDirectives().getOrDefault(Constants.FILTER_DIRECTIVE, need.getNamespace()))
        .map(needed -> name + " needs " + needed + ", which no bundle offers");
  }

  private static boolean isMandatory(BundleRequirement need) {
    Map<String, String> directives = need.getDirectives();
    String resolution =
        directives.getOrDefault(Constants.RESOLUTION_DIRECTIVE, Constants.RESOLUTION_MANDATORY);
    String effective =
        directives.getOrDefault(Constants.EFFECTIVE_DIRECTIVE, Constants.EFFECTIVE_RESOLVE);
    return resolution.equals(Constants.RESOLUTION_MANDATORY)
        && effective.equals(Constants.EFFECTIVE_RESOLVE);
  }
}
