package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Json;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.runtime.container.StateFolder;
import org.lanspan.update.overlay.OverlayFolder;

/**
 * Sends a command over the control socket, for the running instance to carry out. With no instance,
 * {@code bundle reset} erases the stored updates itself.
 */
record InstanceCommand(CommandUsage syntax) implements CliCommand {
  @Override
  public int run(ParsedArguments arguments) throws IOException {
    Path state = arguments.state();
    ControlClient instance = new ControlClient(state);
    if (syntax.name().equals("bundle update")) {
      return update(instance, arguments.request(syntax));
    } else if (syntax.name().equals("bundle reset")
        && Files.isDirectory(state)
        && !StateFolder.isClaimed(state)) {
      return resetWithoutInstance(arguments);
    }
    return instance.send(arguments.request(syntax), System.out::println, System.err::println);
  }

  /** The instance reads the files, from another working folder. */
  private static int update(ControlClient instance, ControlRequest typed) {
    List<String> files =
        typed.arguments().stream().map(file -> Path.of(file).toAbsolutePath().toString()).toList();
    ControlRequest request = new ControlRequest(typed.command(), files, typed.options());
    return instance.send(request, System.out::println, InstanceCommand::printUpdateError);
  }

  /**
   * A hang-up likely means that a bundle ended the process; the operator must know what is left.
   */
  private static void printUpdateError(String error) {
    System.err.println(error);
    if (error.contains("hung up")) {
      System.err.println(
          "lanspan: unless the update was stored, the next start has the old bundles");
    }
  }

  /** For when no instance can be started. */
  private static int resetWithoutInstance(ParsedArguments arguments) throws IOException {
    new OverlayFolder(arguments.state()).erase();
    Json done =
        new Json().with("outcome", "done").with("changes", List.of()).with("restarted", List.of());
    System.out.println(
        arguments.has(CommandFlag.JSON) ? done : "reset: the next start has the shipped bundles");
    return ControlCommand.DONE;
  }
}
