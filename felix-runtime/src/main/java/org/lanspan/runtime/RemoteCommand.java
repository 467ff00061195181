package org.lanspan.runtime;

import java.util.stream.Stream;
import org.lanspan.control.internal.ControlClient;

/** A command that the running instance carries out: a {@code ControlCommand} of the same name. */
record RemoteCommand(Syntax syntax) implements Command {
  RemoteCommand(String name, String operands, String summary, Flag... flags) {
    this(
        new Syntax(
            name,
            operands,
            summary,
            Stream.concat(Stream.of(flags), Stream.of(Flag.STATE, Flag.JSON)).toList()));
  }

  @Override
  public int run(Arguments arguments) {
    return new ControlClient(arguments.state())
        .send(arguments.request(syntax), System.out::println, System.err::println);
  }
}
