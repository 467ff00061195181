package org.lanspan.runtime;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.control.socket.RequestInvocation;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.FelixContainer;
import org.lanspan.runtime.container.ScratchFolder;

/**
 * A command that needs no running instance: a {@code ControlCommand} of the same name, run in a
 * container of its own that has no configuration.
 *
 * @param bundles those to start besides {@code reactor}, without {@code org.lanspan.}
 */
record StandaloneCommand(CommandUsage syntax, List<String> bundles) implements CliCommand {
  StandaloneCommand(
      String name, String operands, String summary, List<String> bundles, CommandFlag... flags) {
    this(new CommandUsage(name, operands, summary, List.of(flags)), bundles);
  }

  @Override
  public int run(ParsedArguments arguments) throws IOException {
    Distribution distribution = Distribution.installed();
    try (ScratchFolder scratch = ScratchFolder.create();
        FelixContainer container =
            new FelixContainer(
                scratch.path(),
                Map.of(ControlCommand.STATE_FOLDER, arguments.state().toString()),
                List.of(distribution.exportOf(ControlCommand.class.getPackageName())))) {
      container.start(distribution.bundles(), this::isNeeded, () -> {});
      ControlCommand command =
          container.services(ControlCommand.class).stream()
              .filter(each -> each.name().equals(syntax.name()))
              .findAny()
              .orElseThrow(() -> new IOException("no bundle here offers '" + syntax.name() + "'"));
      return runUntilSignal(command, arguments);
    }
  }

  private boolean isNeeded(String bundle) {
    return bundle.equals("reactor") || bundles.contains(bundle);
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
