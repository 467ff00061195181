package org.lanspan.control.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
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

/** Gathers a report. It needs no other Lanspan bundle, so it can tell of any that has failed. */
@Component(
    immediate = true,
    service = {Reporter.class, StatusReporter.class})
public final class Reporter implements StatusReporter {
  private static final int LOOP_TIMEOUT_SECONDS = 10;

  private final ContainerStatus container;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<StatusSource> sources = new CopyOnWriteArrayList<>();

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  private volatile @Nullable EventLoop loop;

  @Activate
  public Reporter(
      BundleContext context,
      @Reference ServiceComponentRuntime components,
      @Reference ConfigurationAdmin admin) {
    container = new ContainerStatus(context, components, admin);
  }

  @Override
  public List<StatusItem> items() throws InterruptedException {
    return report().items();
  }

  Report report() throws InterruptedException {
    List<StatusItem> items = new ArrayList<>(container.items());
    EventLoop current = loop;
    try {
      if (current != null) {
        items.addAll(
            CompletableFuture.supplyAsync(this::askSources, current)
                .get(LOOP_TIMEOUT_SECONDS, TimeUnit.SECONDS));
      }
    } catch (ExecutionException | RejectedExecutionException | TimeoutException e) {
      items.add(failure("org.lanspan.reactor", "the event loop does not answer: " + e));
    }
    return Report.of(items);
  }

  private List<StatusItem> askSources() {
    List<StatusItem> items = new ArrayList<>();
    for (StatusSource source : sources) {
      try {
        items.addAll(source.status());
      } catch (RuntimeException e) {
        String bundle = source.getClass().getPackageName().replace(".internal", "");
        items.add(failure(bundle, "cannot tell its status: " + e));
      }
    }
    return items;
  }

  private static StatusItem failure(String bundle, String problem) {
    return StatusItem.of(Report.BUNDLE, bundle).problem(problem).build();
  }
}
