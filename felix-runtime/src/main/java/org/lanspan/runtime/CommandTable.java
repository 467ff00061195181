package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.runtime.container.BootBundles;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.StateFolder;
import org.lanspan.update.overlay.ManifestHeader;

/** Collects the commands that bundles describe with {@link CommandSyntax}. */
final class CommandTable {
  /** The launcher's own, which start a container or need none. */
  static final List<CliCommand> BUILT_IN =
      List.of(new DemoCommand(), new RunCommand(), new CheckCommand());

  private final Map<String, CliCommand> byName = new TreeMap<>();

  private CommandTable() {}

  /**
   * The launcher's commands, then the bundles' by name. A shipped description counts unless an
   * update has its own, as one that was built against 0.1.0 has none.
   */
  static List<CliCommand> read(Distribution distribution, Path state) throws IOException {
    CommandTable table = new CommandTable();
    List<Path> shipped = distribution.bundles();
    for (String capabilities : distribution.commandCapabilities()) {
      table.add(capabilities, shipped);
    }
    List<Path> booted = BootBundles.preview(distribution, state);
    for (Path jar : booted) {
      if (!shipped.contains(jar)) {
        // Root must not run code that the service's user can write.
        table.add(Distribution.capabilities(jar), StateFolder.isOwn(state) ? booted : List.of());
      }
    }
    if (StateFolder.hasOnlySocket(state)) {
      new ControlClient(state)
          .send(ControlRequest.of("syntax"), header -> table.add(header, List.of()), error -> {});
    }
    List<CliCommand> all = new ArrayList<>(BUILT_IN);
    BUILT_IN.forEach(command -> table.byName.remove(command.syntax().name()));
    all.addAll(table.byName.values());
    return all;
  }

  /** {@code jars} are for a command with a container of its own; with none, it is left out. */
  private void add(String capabilities, List<Path> jars) {
    for (String clause : ManifestHeader.clauses(capabilities, CommandSyntax.NAMESPACE)) {
      try {
        Map<String, List<String>> attributes = ManifestHeader.attributes(clause);
        CommandUsage usage = CommandUsage.of(attributes);
        if (!List.of("true").equals(attributes.get("standalone"))) {
          boolean identity = usage.name().equals("identity");
          byName.put(
              usage.name(), identity ? new IdentityCommand(usage) : new InstanceCommand(usage));
        } else if (!jars.isEmpty()) {
          byName.put(usage.name(), new StandaloneCommand(usage, jars));
        }
      } catch (IllegalArgumentException e) {
        System.err.println("lanspan: a bundle describes a command wrongly: " + e.getMessage());
      }
    }
  }
}
