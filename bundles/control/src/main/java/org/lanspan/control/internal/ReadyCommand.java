package org.lanspan.control.internal;

import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** The launcher's question at start: waits until the links named as arguments are served. */
@Component(immediate = true)
public final class ReadyCommand implements ControlCommand {
  private static final int QUICK_POLLS = 250;
  private static final int QUICK_POLL_MILLIS = 20;
  private static final int SLOW_POLL_MILLIS = 5000;

  private final Reporter reporter;
  private volatile boolean active = true;

  @Activate
  public ReadyCommand(@Reference Reporter reporter) {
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
    for (int poll = 0; active; poll++) {
      Readiness readiness = new Readiness(reporter.report(), invocation.arguments());
      if (readiness.awaited().isEmpty()) {
        invocation.print(readiness.summary());
        return DONE;
      }
      if (poll == QUICK_POLLS) {
        invocation.error("lanspan: still waiting for " + String.join(", ", readiness.awaited()));
        readiness.report().problems().forEach(problem -> invocation.error("lanspan: " + problem));
      }
      Thread.sleep(poll < QUICK_POLLS ? QUICK_POLL_MILLIS : SLOW_POLL_MILLIS);
    }
    return FAILED;
  }
}
