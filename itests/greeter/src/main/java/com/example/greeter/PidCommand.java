package com.example.greeter;

import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.service.component.annotations.Component;

/** {@code lanspan pid}, which shows that it runs in the command line's own process. */
@Component
@CommandSyntax(name = "pid", summary = "Print the process ID", json = false, standalone = true)
public final class PidCommand implements ControlCommand {
  @Override
  public String name() {
    return "pid";
  }

  @Override
  public int run(Invocation invocation) {
    invocation.print(String.valueOf(ProcessHandle.current().pid()));
    return DONE;
  }
}
