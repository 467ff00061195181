package org.lanspan.config.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lanspan.api.policy.Share;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Makes Config Admin hold the sections, touching only what differs. */
final class ConfigWriter {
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

  private final ConfigurationAdmin admin;

  ConfigWriter(ConfigurationAdmin admin) {
    this.admin = admin;
  }

  Changes write(List<Section> sections) throws IOException {
    Changes changes = new Changes(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    // Shares only grant. They go first, so that a client who keeps some access is never refused.
    for (Section section : sections) {
      if (isShare(section)) {
        write(section, changes);
      }
    }
    // Removals go next, so that a renamed link finds its interface and zone free.
    for (Configuration old : written()) {
      String pid = old.getPid();
      if (sections.stream().noneMatch(section -> section.pid().equals(pid))) {
        old.delete();
        changes.removed().add(pid);
      }
    }
    for (Section section : sections) {
      if (!isShare(section)) {
        write(section, changes);
      }
    }
    return changes;
  }

  private static boolean isShare(Section section) {
    return section.kind().pid().equals(Share.FACTORY_PID);
  }

  private void write(Section section, Changes changes) throws IOException {
    Configuration configuration =
        section.kind().many()
            ? admin.getFactoryConfiguration(section.kind().pid(), section.name(), ANY_BUNDLE)
            : admin.getConfiguration(section.pid(), ANY_BUNDLE);
    List<String> touched =
        configuration.getProperties() == null ? changes.added() : changes.changed();
    Map<String, Object> properties = section.properties();
    properties.put(WRITER, FILE);
    if (configuration.updateIfDifferent(FrameworkUtil.asDictionary(properties))) {
      touched.add(section.pid());
    }
  }

  private List<Configuration> written() throws IOException {
    try {
      Configuration[] found = admin.listConfigurations("(" + WRITER + "=" + FILE + ")");
      return found == null ? List.of() : List.of(found);
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
