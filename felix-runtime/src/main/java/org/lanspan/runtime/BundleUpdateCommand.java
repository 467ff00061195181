package org.lanspan.runtime;

import java.nio.file.Path;
import java.util.List;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;

/**
 * {@code lanspan bundle update}: sends the jars' absolute paths to the running instance. The
 * instance reads the files, from another working folder.
 */
record BundleUpdateCommand(CommandUsage syntax) implements CliCommand {
  @Override
  public int run(ParsedArguments arguments) {
    ControlRequest typed = arguments.request(syntax);
    List<String> files =
        typed.arguments().stream().map(file -> Path.of(file).toAbsolutePath().toString()).toList();
    return new ControlClient(arguments.state())
        .send(
            new ControlRequest(typed.command(), files, typed.options()),
            System.out::println,
            BundleUpdateCommand::explain);
  }

  /**
   * The likely cause is a bundle that ended the process, and the operator must know what is left.
   */
  private static void explain(String error) {
    System.err.println(error);
    if (error.contains("hung up")) {
      System.err.println(
          "lanspan: unless the update was stored, the next start has the old bundles");
    }
  }
}
