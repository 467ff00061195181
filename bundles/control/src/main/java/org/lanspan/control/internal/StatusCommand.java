package org.lanspan.control.internal;

import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** {@code lanspan status}. */
@Component(immediate = true)
@CommandSyntax(name = "status", summary = "Show links, zones, listeners, counters and problems")
public final class StatusCommand implements ControlCommand {
  private final Reporter reporter;

  @Activate
  public StatusCommand(@Reference Reporter reporter) {
    this.reporter = reporter;
  }

  @Override
  public String name() {
    return "status";
  }

  @Override
  public int run(Invocation invocation) throws InterruptedException {
    Report report = reporter.report();
    if (invocation.json()) {
      invocation.print(report.json().toString());
    } else {
      ReportText.of(report).forEach(invocation::print);
    }
    return DONE;
  }
}
