package org.lanspan.runtime;

import java.util.List;

/** Every command, in the order of the help. */
final class Commands {
  private Commands() {}

  static List<Command> all() {
    return List.of(
        new RunCommand(),
        new CheckCommand(),
        new RemoteCommand("reload", "", "Read the file again and apply what changed"),
        new RemoteCommand("status", "", "Show links, zones, listeners, counters and problems"));
  }
}
