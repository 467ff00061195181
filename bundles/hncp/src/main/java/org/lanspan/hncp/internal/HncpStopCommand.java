package org.lanspan.hncp.internal;

import java.util.Optional;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** {@code lanspan hncp stop}: stops serving the links that the Homenet daemon named. */
@Component
@CommandSyntax(name = "hncp stop", summary = "Stop serving the links that hnetd named")
public final class HncpStopCommand implements ControlCommand {
  private final AssignmentRunner runner;

  @Activate
  public HncpStopCommand(@Reference AssignmentRunner runner) {
    this.runner = runner;
  }

  @Override
  public String name() {
    return "hncp stop";
  }

  @Override
  public int run(Invocation invocation) throws InterruptedException {
    return runner.run(Optional.empty(), invocation);
  }
}
