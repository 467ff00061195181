package org.lanspan.control.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.health.StatusReporter;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.runtime.ServiceComponentRuntime;

/**
 * Collects the status items of every bundle and component into one report. It needs no other
 * Lanspan bundle, so it can tell of any that has failed.
 */
@Component(immediate = true)
public final class StatusCollector implements StatusReporter {
  private static final int LOOP_TIMEOUT_SECONDS = 10;
  private static final int POLL_MILLIS = 20;

  private final ContainerStatus container;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<StatusSource> sources = new CopyOnWriteArrayList<>();

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  private volatile @Nullable EventLoop loop;

  @Activate
  public StatusCollector(
      BundleContext context,
      @Reference ServiceComponentRuntime components,
      @Reference ConfigurationAdmin admin) {
    container = new ContainerStatus(context, components, admin);
  }

  @Override
  public StatusReport report() throws InterruptedException {
    List<StatusItem> items = new ArrayList<>(container.items());
    EventLoop current = loop;
    try {
      if (current != null) {
        items.addAll(
            CompletableFuture.supplyAsync(() -> StatusReport.collect(sources).items(), current)
                .get(LOOP_TIMEOUT_SECONDS, TimeUnit.SECONDS));
      }
    } catch (ExecutionException | RejectedExecutionException | TimeoutException e) {
      String problem = "the event loop does not answer: " + e;
      items.add(StatusItem.of("bundle", "org.lanspan.reactor").problem(problem).build());
    }
    return StatusMerger.of(items);
  }

  @Override
  public StatusReport await(Predicate<StatusReport> condition, Duration timeout)
      throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (true) {
      StatusReport report = report();
      if (condition.test(report) || System.nanoTime() - deadline > 0) {
        return report;
      }
      Thread.sleep(POLL_MILLIS);
    }
  }
}
