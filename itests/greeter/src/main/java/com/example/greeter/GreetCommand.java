package com.example.greeter;

import java.util.Locale;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** {@code lanspan greet}, which the running instance carries out. */
@Component(configurationPid = {GreetCommand.PID, "org.lanspan.dns"})
@CommandSyntax(
    name = "greet",
    operands = "NAME",
    summary = "Say \"hello\", politely; café style",
    json = false,
    flags = "[-l|--loud]: In capitals, as in \"HELLO\"; not C:\\dos")
public final class GreetCommand implements ControlCommand {
  static final String PID = "com.example.greeter";

  /** A section of its own. */
  @ObjectClassDefinition(pid = PID)
  @FileSection("greeter")
  public @interface GreeterOptions {
    @AttributeDefinition(description = "How often it greets.", min = "1", max = "3")
    int times() default 1;
  }

  /** An option that it adds to a shipped section. */
  @ObjectClassDefinition(pid = "org.lanspan.dns")
  @FileSection("dns")
  public @interface DnsOptions {
    @AttributeDefinition(description = "The host that greets.", required = false)
    @FileOption(kind = TextKind.HOST_NAME)
    String greeter() default "";
  }

  private final String greeting;

  @Activate
  public GreetCommand(GreeterOptions own, DnsOptions dns) {
    greeting = (dns.greeter().isEmpty() ? "" : dns.greeter() + ": ") + "hello ".repeat(own.times());
  }

  @Override
  public String name() {
    return "greet";
  }

  @Override
  public int run(Invocation invocation) {
    String line = greeting + invocation.arguments().get(0);
    invocation.print(invocation.has("--loud") ? line.toUpperCase(Locale.ROOT) : line);
    return DONE;
  }
}
