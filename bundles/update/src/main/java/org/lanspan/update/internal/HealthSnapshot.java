package org.lanspan.update.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/**
 * Lists which components, links, zones and listeners work or fail at one moment, for comparing
 * before and after an update. One version of this bundle compares its own findings with those of
 * the next version's {@link HealthProbe}, so they travel in the JDK's types, and their wording
 * stays.
 *
 * @param working such as "the zone iot.home.arpa."
 * @param waiting faults that may pass
 * @param failed faults that will not
 */
record HealthSnapshot(List<String> working, List<String> waiting, List<String> failed) {
  static final String PROBE = "org.lanspan.update.probe";
  static final String LOOP_IS_STUCK = "the event loop does not answer";

  HealthSnapshot() {
    this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
  }

  /** Asks whichever probe is registered now. */
  static HealthSnapshot of(BundleContext framework) {
    HealthSnapshot health = new HealthSnapshot();
    try {
      ServiceReference<?>[] probes =
          framework.getAllServiceReferences(Supplier.class.getName(), "(" + PROBE + "=1)");
      if (probes != null && framework.getService(probes[0]) instanceof Supplier<?> probe) {
        try {
          Map<?, ?> found = (Map<?, ?>) probe.get();
          health.asMap().forEach((kind, list) -> addAll((Collection<?>) found.get(kind), list));
          return health;
        } finally {
          framework.ungetService(probes[0]);
        }
      }
      health.waiting.add("org.lanspan.update is not running");
    } catch (InvalidSyntaxException | RuntimeException | LinkageError e) {
      health.waiting.add("the check of the bundles failed: " + e);
    }
    return health;
  }

  Map<String, List<String>> asMap() {
    return Map.of("working", working, "waiting", waiting, "failed", failed);
  }

  List<String> failedSince(HealthSnapshot before) {
    return failed.stream().filter(fault -> !before.failed.contains(fault)).toList();
  }

  /** What is worse than before, and may yet pass. */
  List<String> awaitedSince(HealthSnapshot before) {
    return Stream.concat(
            waiting.stream().filter(fault -> !before.waiting.contains(fault)),
            before.working.stream()
                .filter(thing -> !working.contains(thing))
                .map(thing -> thing + " did not come back"))
        .toList();
  }

  /** The baseline for a change that may remove what works now. */
  HealthSnapshot expectingNothing() {
    return new HealthSnapshot(List.of(), waiting, failed);
  }

  private static void addAll(@Nullable Collection<?> found, List<String> list) {
    if (found != null) {
      found.forEach(each -> list.add(each.toString()));
    }
  }
}
