package org.lanspan.runtime;

import java.util.stream.Stream;
import org.lanspan.control.socket.ControlClient;

/** A command that the running instance carries out: a {@code ControlCommand} of the same name. */
record InstanceCommand(CommandUsage syntax) implements CliCommand {
  InstanceCommand(String name, String operands, String summary, CommandFlag... flags) {
    this(
        new CommandUsage(
            name,
            operands,
            summary,
            Stream.concat(Stream.of(flags), Stream.of(CommandFlag.STATE, CommandFlag.JSON))
                .toList()));
  }

  @Override
  public int run(ParsedArguments arguments) {
    return new ControlClient(arguments.state())
        .send(arguments.request(syntax), System.out::println, System.err::println);
  }
}
