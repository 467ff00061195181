package org.lanspan.srp.internal.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.Registry;
import org.lanspan.srp.internal.registry.RegistryChange;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes registry changes to the {@link Journal} off the event loop. Those that come during one
 * write share the next.
 */
public final class JournalWriteQueue {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriteQueue.class);

  private record Write(RegistryChange change, Runnable done, Consumer<String> failed) {}

  private final Scheduler clock;
  private final Worker.Lane lane;
  private final Journal journal;
  private final Registry registry;
  private final Optional<String> damage;
  private final List<Write> queued = new ArrayList<>();
  private Optional<String> failure;
  private boolean fileIsCurrent;
  private boolean writing;
  private boolean stopped;
  private long writes;
  private long failures;

  public JournalWriteQueue(
      Scheduler clock,
      Worker.Lane lane,
      Journal journal,
      Journal.Opened opened,
      Registry registry) {
    this.clock = clock;
    this.lane = lane;
    this.journal = journal;
    this.registry = registry;
    damage = opened.damage();
    failure = opened.failure();
    fileIsCurrent = failure.isEmpty();
    damage.ifPresent(LOG::warn);
    failure.ifPresent(LOG::error);
  }

  /** Whether the file would give a refresh its whole lease after a crash, without being told. */
  boolean coversRefreshes() {
    return fileIsCurrent;
  }

  /** {@code done} must apply the change, unless it has been applied already. */
  void write(RegistryChange change, Runnable done, Consumer<String> failed) {
    queued.add(new Write(change, done, failed));
    flush();
  }

  /** Makes no more writes or callbacks. */
  void stop() {
    stopped = true;
  }

  void report(StatusItem.Builder status) {
    status.counter("disk_writes", writes).counter("disk_failures", failures);
    damage.ifPresent(status::problem);
    failure.ifPresent(status::problem);
  }

  private void flush() {
    if (writing || stopped || queued.isEmpty()) {
      return;
    }
    writing = true;
    List<Write> batch = List.copyOf(queued);
    queued.clear();
    List<RegisteredHost> hosts = List.copyOf(registry.hosts());
    long now = clock.now();
    lane.submit(
        () -> {
          journal.write(batch.stream().map(Write::change).toList(), hosts, now);
          return batch;
        },
        this::written,
        cause -> failed(batch, journal.describe(cause)));
  }

  private void written(List<Write> batch) {
    writes++;
    fileIsCurrent = true;
    failure = Optional.empty();
    finish(batch, write -> write.done().run());
  }

  private void failed(List<Write> batch, String reason) {
    failures++;
    if (failure.isEmpty()) {
      LOG.error(reason);
    }
    failure = Optional.of(reason);
    finish(batch, write -> write.failed().accept(reason));
  }

  /** The next write may copy the registry, so it starts only once this one is in it. */
  private void finish(List<Write> batch, Consumer<Write> tell) {
    if (!stopped) {
      batch.forEach(write -> SafeCallback.run(() -> tell.accept(write)));
    }
    writing = false;
    flush();
  }
}
