package org.lanspan.runtime;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.control.internal.Call;
import org.lanspan.runtime.container.Container;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.Scratch;

/**
 * A command that needs no running instance: a {@code ControlCommand} of the same name, run in a
 * container of its own that has no configuration.
 *
 * @param bundles those to start besides {@code reactor}, without {@code org.lanspan.}
 */
record ClientCommand(Syntax syntax, List<String> bundles) implements Command {
  ClientCommand(String name, String operands, String summary, List<String> bundles, Flag... flags) {
    this(new Syntax(name, operands, summary, List.of(flags)), bundles);
  }

  @Override
  public int run(Arguments arguments) throws IOException {
    Distribution distribution = Distribution.installed();
    try (Scratch scratch = Scratch.create();
        Container container =
            new Container(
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

  private int runUntilSignal(ControlCommand command, Arguments arguments) {
    Thread runner = Thread.currentThread();
    AtomicBoolean signalled = new AtomicBoolean();
    for (String signal : List.of("INT", "TERM", "HUP")) {
      Signals.on(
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
          new Call(arguments.request(syntax), System.out::println, System.err::println));
    } catch (InterruptedException e) {
      return ControlCommand.DONE;
    } finally {
      // The container still has to be waited for.
      Thread.interrupted();
    }
  }
}
