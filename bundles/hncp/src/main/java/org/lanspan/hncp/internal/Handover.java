package org.lanspan.hncp.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;

/** What {@code hncp start} and {@code hncp stop} share: assigns, waits for the effect, reports. */
@Component(service = Handover.class)
public final class Handover {
  private static final int PATIENCE_SECONDS = 10;
  private static final int POLL_MILLIS = 50;

  private final Adapter adapter;
  private final EventLoop loop;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<StatusSource> sources = new CopyOnWriteArrayList<>();

  @Activate
  public Handover(@Reference Adapter adapter, @Reference EventLoop loop) {
    this.adapter = adapter;
    this.loop = loop;
  }

  /** Gives the exit status. */
  synchronized int run(Optional<Assignment> assignment, Invocation invocation)
      throws InterruptedException {
    Plan before = adapter.plan();
    adapter.assign(assignment);
    Progress progress = await(before);
    Plan plan = progress.plan();
    List<String> failures = new ArrayList<>(adapter.failures());
    failures.addAll(progress.awaited());
    List<String> problems = new ArrayList<>(failures);
    problems.addAll(plan.conflicts());
    problems.addAll(progress.warnings());

    String listen = plan.listen().map(Addresses::text).orElse("");
    List<String> links = plan.served().stream().map(link -> link.asked().toString()).toList();
    if (invocation.json()) {
      invocation.print(
          new Json()
              .with("listen", listen)
              .with("links", links)
              .with("problems", problems)
              .toString());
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

  private Progress await(Plan before) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (true) {
      Progress progress = new Progress(before, adapter.plan(), loop.call(this::status));
      if (progress.awaited().isEmpty() || System.nanoTime() - deadline > 0) {
        return progress;
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  private List<StatusItem> status() {
    return sources.stream().flatMap(source -> source.status().stream()).toList();
  }
}
