package org.lanspan.config.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.lanspan.config.file.ConfigSection;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Writes the sections of the file to Config Admin, touching only what differs. */
record ConfigWriter(ConfigurationAdmin admin) {
  /** Marks what this adapter wrote. Kept with the configuration, it outlasts a bundle update. */
  private static final String WRITER = "lanspan.writer";

  private static final String FILE = "file";

  /** Several bundles read one PID, so a configuration is bound to none of them. */
  private static final String ANY_BUNDLE = "?";

  /** The PIDs that were touched. */
  record Changes(List<String> added, List<String> changed, List<String> removed) {
    List<String> lines() {
      List<String> lines = new ArrayList<>();
      added.forEach(pid -> lines.add("added " + pid));
      changed.forEach(pid -> lines.add("changed " + pid));
      removed.forEach(pid -> lines.add("removed " + pid));
      return lines;
    }
  }

  /** Carries out the steps that wait for other bundles. */
  interface Waiter {
    void await(ReloadStep step) throws IOException, InterruptedException;
  }

  Changes write(List<ConfigSection> sections, Waiter waiter)
      throws IOException, InterruptedException {
    Map<String, Map<String, Object>> next = new LinkedHashMap<>();
    for (ConfigSection section : sections) {
      Map<String, Object> properties = section.properties();
      properties.put(WRITER, FILE);
      next.put(section.pid(), properties);
    }
    Map<String, Map<String, Object>> old = held(next.keySet());
    for (ReloadStep step : ReloadPlan.between(old, next)) {
      if (step instanceof ReloadStep.Put put) {
        Map<String, Object> properties = new HashMap<>(put.properties());
        properties.replaceAll(
            (name, value) -> value instanceof List<?> list ? list.toArray(String[]::new) : value);
        configuration(put.pid()).update(FrameworkUtil.asDictionary(properties));
      } else if (step instanceof ReloadStep.Delete delete) {
        configuration(delete.pid()).delete();
      } else {
        waiter.await(step);
      }
    }
    return new Changes(
        next.keySet().stream().filter(pid -> !old.containsKey(pid)).toList(),
        next.keySet().stream()
            .filter(pid -> old.containsKey(pid) && !Objects.equals(next.get(pid), old.get(pid)))
            .toList(),
        old.keySet().stream().filter(pid -> !next.containsKey(pid)).toList());
  }

  private Configuration configuration(String pid) throws IOException {
    String[] parts = pid.split("~", 2);
    return parts.length == 2
        ? admin.getFactoryConfiguration(parts[0], parts[1], ANY_BUNDLE)
        : admin.getConfiguration(pid, ANY_BUNDLE);
  }

  /** What this adapter wrote, and what another wrote under a PID that is wanted now. */
  private Map<String, Map<String, Object>> held(Set<String> wanted) throws IOException {
    Map<String, Map<String, Object>> held = new TreeMap<>();
    for (Configuration configuration : all()) {
      try {
        Dictionary<String, Object> properties = configuration.getProperties();
        String pid = configuration.getPid();
        if (properties != null && (wanted.contains(pid) || FILE.equals(properties.get(WRITER)))) {
          held.put(pid, comparable(FrameworkUtil.asMap(properties)));
        }
      } catch (IllegalStateException deletedMeanwhile) {
        // It was another adapter's.
      }
    }
    return held;
  }

  /** With lists for arrays, and without what Config Admin adds. */
  private static Map<String, Object> comparable(Map<String, Object> properties) {
    Map<String, Object> copy = new HashMap<>(properties);
    copy.keySet().removeIf(name -> name.startsWith("service."));
    copy.replaceAll((name, value) -> value instanceof String[] all ? List.of(all) : value);
    return copy;
  }

  private List<Configuration> all() throws IOException {
    try {
      Configuration[] found = admin.listConfigurations(null);
      return found == null ? List.of() : List.of(found);
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
