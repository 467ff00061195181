package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.control.socket.RequestInvocation;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.FelixContainer;
import org.lanspan.runtime.container.ScratchFolder;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleRevision;

/**
 * Runs a command that needs no instance, such as {@code watch}, in an OSGi container of its own
 * that has no configuration.
 *
 * @param jars the bundles to install. Of them, only the command's own and those it runs on start.
 */
record StandaloneCommand(CommandUsage syntax, List<Path> jars) implements CliCommand {
  @Override
  public int run(ParsedArguments arguments) throws IOException {
    Map<String, String> properties =
        Map.of(ControlCommand.STATE_FOLDER, arguments.state().toString());
    String shared = Distribution.installed().exportOf(ControlCommand.class.getPackageName());
    try (ScratchFolder scratch = ScratchFolder.create();
        FelixContainer container =
            new FelixContainer(scratch.path(), properties, List.of(shared))) {
      container.start(jars, this::isNeeded, () -> {});
      ControlCommand command =
          container.services(ControlCommand.class).stream()
              .filter(each -> each.name().equals(syntax.name()))
              .findAny()
              .orElseThrow(() -> new IOException("no bundle here offers '" + syntax.name() + "'"));
      return runUntilSignal(command, arguments);
    }
  }

  private boolean isNeeded(Bundle bundle) {
    String name = String.valueOf(bundle.getSymbolicName());
    return name.startsWith("org.apache.felix.")
        || name.equals("org.lanspan.reactor")
        || bundle
            .adapt(BundleRevision.class)
            .getDeclaredCapabilities(CommandSyntax.NAMESPACE)
            .stream()
            .anyMatch(command -> syntax.name().equals(command.getAttributes().get("name")));
  }

  private int runUntilSignal(ControlCommand command, ParsedArguments arguments) {
    Thread runner = Thread.currentThread();
    AtomicBoolean signalled = new AtomicBoolean();
    for (String signal : List.of("INT", "TERM", "HUP")) {
      PosixSignals.on(
          signal,
          () -> {
            if (signalled.getAndSet(true)) {
              System.exit(ControlCommand.FAILED);
            }
            runner.interrupt();
          });
    }
    try {
      return command.run(
          new RequestInvocation(
              arguments.request(syntax), System.out::println, System.err::println));
    } catch (InterruptedException e) {
      return ControlCommand.DONE;
    } finally {
      // The container still has to be waited for.
      Thread.interrupted();
    }
  }
}
