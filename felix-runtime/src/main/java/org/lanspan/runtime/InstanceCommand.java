package org.lanspan.runtime;

import org.lanspan.control.socket.ControlClient;

/** Sends a command over the control socket, for the running instance to carry out. */
record InstanceCommand(CommandUsage syntax) implements CliCommand {
  @Override
  public int run(ParsedArguments arguments) {
    return new ControlClient(arguments.state())
        .send(arguments.request(syntax), System.out::println, System.err::println);
  }
}
