package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Json;
import org.lanspan.runtime.container.StateFolder;
import org.lanspan.update.overlay.OverlayFolder;

/** {@code lanspan bundle reset}, which also works when no instance can be started. */
record BundleResetCommand(CommandUsage syntax) implements CliCommand {
  @Override
  public int run(ParsedArguments arguments) throws IOException {
    if (!Files.isDirectory(arguments.state()) || StateFolder.isClaimed(arguments.state())) {
      return new InstanceCommand(syntax).run(arguments);
    }
    new OverlayFolder(arguments.state()).erase();
    System.out.println(
        arguments.has(CommandFlag.JSON)
            ? new Json()
                .with("outcome", "done")
                .with("changes", List.of())
                .with("restarted", List.of())
            : "reset: the next start has the shipped bundles");
    return ControlCommand.DONE;
  }
}
