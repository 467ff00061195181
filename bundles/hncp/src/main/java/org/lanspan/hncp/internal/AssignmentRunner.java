package org.lanspan.hncp.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.health.StatusReporter;
import org.lanspan.api.net.Addresses;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Carries out {@code hncp start} and {@code hncp stop}: applies the assignment, waits until it is
 * served, and prints the result.
 */
@Component(service = AssignmentRunner.class)
public final class AssignmentRunner {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final HncpConfigurator configurator;
  private final StatusReporter reporter;

  @Activate
  public AssignmentRunner(
      @Reference HncpConfigurator configurator, @Reference StatusReporter reporter) {
    this.configurator = configurator;
    this.reporter = reporter;
  }

  /** Gives the exit status. */
  synchronized int run(Optional<HncpAssignment> assignment, Invocation invocation)
      throws InterruptedException {
    ConfigurationPlan before = configurator.plan();
    configurator.assign(assignment);
    StatusReport report =
        reporter.await(
            it -> new PlanProgress(before, configurator.plan(), it).awaited().isEmpty(), TIMEOUT);
    PlanProgress progress = new PlanProgress(before, configurator.plan(), report);
    ConfigurationPlan plan = progress.plan();
    List<String> failures = new ArrayList<>(configurator.failures());
    failures.addAll(progress.awaited());
    List<String> problems = new ArrayList<>(failures);
    problems.addAll(plan.conflicts());
    problems.addAll(progress.warnings());

    String listen = plan.listen().map(Addresses::text).orElse("");
    List<String> links = plan.links();
    if (invocation.json()) {
      Json result = new Json().with("listen", listen).with("links", links);
      invocation.print(result.with("problems", problems).toString());
    } else if (failures.isEmpty()) {
      invocation.print(
          links.isEmpty()
              ? "serving no link for hnetd"
              : "serving " + String.join(" ", links) + " on " + listen);
    }
    problems.forEach(problem -> invocation.error("lanspan: " + problem));
    if (!failures.isEmpty()) {
      return ControlCommand.FAILED;
    }
    return plan.conflicts().isEmpty() ? ControlCommand.DONE : ControlCommand.WRONG_USAGE;
  }
}
