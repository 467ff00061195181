package org.lanspan.runtime;

import org.lanspan.control.socket.ControlClient;

/** A command that the running instance carries out: a {@code ControlCommand} of the same name. */
record InstanceCommand(CommandUsage syntax) implements CliCommand {
  @Override
  public int run(ParsedArguments arguments) {
    return new ControlClient(arguments.state())
        .send(arguments.request(syntax), System.out::println, System.err::println);
  }
}
