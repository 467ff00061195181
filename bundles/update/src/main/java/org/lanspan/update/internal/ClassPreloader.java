package org.lanspan.update.internal;

import java.util.List;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.crypto.DurableFiles;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/**
 * Loads all of this bundle's classes before an update begins. The update may replace this very
 * bundle, or one that it imports from, and must then still be able to go back; a replaced bundle
 * loads no more classes.
 */
final class ClassPreloader {
  /** All that is used of other bundles once a swap has begun. The framework's packages stay. */
  private static final List<Class<?>> IMPORTED =
      List.of(DurableFiles.class, Invocation.class, Json.class);

  private ClassPreloader() {}

  static void load(Bundle bundle) {
    BundleWiring wiring = bundle.adapt(BundleWiring.class);
    int options = BundleWiring.LISTRESOURCES_LOCAL | BundleWiring.LISTRESOURCES_RECURSE;
    try {
      for (String file : wiring.listResources("/org/lanspan/update", "*.class", options)) {
        Class.forName(file.replace(".class", "").replace('/', '.'), true, wiring.getClassLoader());
      }
      for (Class<?> imported : IMPORTED) {
        Class.forName(imported.getName(), true, wiring.getClassLoader());
      }
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
