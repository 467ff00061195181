package org.lanspan.control.internal;

import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.health.StatusReporter;
import org.lanspan.api.status.StatusItem;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** {@code lanspan status}: prints the status report as text or JSON. */
@Component(immediate = true)
@CommandSyntax(name = "status", summary = "Show links, zones, listeners, counters and problems")
public final class StatusCommand implements ControlCommand {
  private final StatusReporter reporter;

  @Activate
  public StatusCommand(@Reference StatusReporter reporter) {
    this.reporter = reporter;
  }

  @Override
  public String name() {
    return "status";
  }

  @Override
  public int run(Invocation invocation) throws InterruptedException {
    StatusReport report = reporter.report();
    if (invocation.json()) {
      invocation.print(StatusItem.json(report.items()).toString());
    } else {
      StatusText.of(report).forEach(invocation::print);
    }
    return DONE;
  }
}
