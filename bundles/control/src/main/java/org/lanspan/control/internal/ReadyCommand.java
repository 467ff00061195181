package org.lanspan.control.internal;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.health.StatusReporter;
import org.lanspan.api.status.StatusItem;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Waits until the links named as arguments are served, for the launcher's "ready" line. */
@Component(immediate = true)
public final class ReadyCommand implements ControlCommand {
  private static final Duration USUAL_START = Duration.ofSeconds(5);
  private static final int SLOW_POLL_MILLIS = 5000;

  private final StatusReporter reporter;
  private volatile boolean active = true;

  @Activate
  public ReadyCommand(@Reference StatusReporter reporter) {
    this.reporter = reporter;
  }

  @Deactivate
  void deactivate() {
    active = false;
  }

  @Override
  public String name() {
    return "ready";
  }

  @Override
  public int run(Invocation invocation) throws InterruptedException {
    List<String> links = invocation.arguments();
    Predicate<StatusReport> over =
        it -> !active || new StartupReadiness(it, links).awaited().isEmpty();
    StatusReport report = reporter.await(over, USUAL_START);
    List<String> awaited = new StartupReadiness(report, links).awaited();
    if (active && !awaited.isEmpty()) {
      invocation.error("lanspan: still waiting for " + String.join(", ", awaited));
      StatusItem.problemsOf(report.items()).forEach(it -> invocation.error("lanspan: " + it));
    }
    while (!over.test(report)) {
      Thread.sleep(SLOW_POLL_MILLIS);
      report = reporter.report();
    }
    if (!active) {
      return FAILED;
    }
    invocation.print(new StartupReadiness(report, links).summary());
    return DONE;
  }
}
