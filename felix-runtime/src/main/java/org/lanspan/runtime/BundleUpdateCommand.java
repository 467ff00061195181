package org.lanspan.runtime;

import java.nio.file.Path;
import java.util.List;
import org.lanspan.control.internal.ControlClient;
import org.lanspan.control.internal.Request;

/** {@code lanspan bundle update}. The instance reads the files, from another working folder. */
final class BundleUpdateCommand implements Command {
  @Override
  public Syntax syntax() {
    return new Syntax(
        "bundle update",
        "JAR...",
        "Install signed bundles, live; all of them or none",
        List.of(Flag.toggle("--force", "Allow an older version"), Flag.STATE, Flag.JSON));
  }

  @Override
  public int run(Arguments arguments) {
    Request typed = arguments.request(syntax());
    List<String> files =
        typed.arguments().stream().map(file -> Path.of(file).toAbsolutePath().toString()).toList();
    return new ControlClient(arguments.state())
        .send(
            new Request(typed.command(), files, typed.options()),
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
