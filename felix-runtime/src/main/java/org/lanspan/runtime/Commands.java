package org.lanspan.runtime;

import java.util.List;

/** Every command, in the order of the help. */
final class Commands {
  private Commands() {}

  static List<Command> all() {
    return List.of(
        new DemoCommand(),
        new RunCommand(),
        new CheckCommand(),
        new IdentityCommand(),
        new RemoteCommand("reload", "", "Read the file again and apply what changed"),
        new RemoteCommand("status", "", "Show links, zones, listeners, counters and problems"),
        new RemoteCommand(
            "browse", "[TYPE]", "List the services on every link; TYPE is like _ipp._tcp"));
  }
}
