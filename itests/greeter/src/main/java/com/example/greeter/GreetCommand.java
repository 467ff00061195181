package com.example.greeter;

import java.util.Locale;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.service.component.annotations.Component;

/** {@code lanspan greet}, which the running instance carries out. */
@Component
@CommandSyntax(
    name = "greet",
    operands = "NAME",
    summary = "Say \"hello\", politely; café style",
    json = false,
    flags = "[-l|--loud]: In capitals, as in \"HELLO\"; not C:\\dos")
public final class GreetCommand implements ControlCommand {
  @Override
  public String name() {
    return "greet";
  }

  @Override
  public int run(Invocation invocation) {
    String line = "hello " + invocation.arguments().get(0);
    invocation.print(invocation.has("--loud") ? line.toUpperCase(Locale.ROOT) : line);
    return DONE;
  }
}
