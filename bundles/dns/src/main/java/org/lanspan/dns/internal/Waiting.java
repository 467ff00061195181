package org.lanspan.dns.internal;

import java.net.InetAddress;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Bounds the work that clients wait for. At a limit the oldest of the client with the most gives
 * way. That one is the least likely to get an answer, so the neighbours of a flooder behind the
 * same forwarder still get theirs.
 */
final class Waiting {
  static final int MAX = 2048;
  static final int MAX_PER_CLIENT = 512;

  private static final Logger LOG = LoggerFactory.getLogger(Waiting.class);

  private final Shares<InetAddress, Job<?>> jobs = new Shares<>();
  private long displaced;

  /**
   * Starts work that calls back once. If it has to wait, it takes a place.
   *
   * @param worker the service that does it
   * @param failed told the reason if it is given up
   */
  <T> Cancellable start(
      InetAddress client,
      Object worker,
      Function<Consumer<T>, Cancellable> work,
      Consumer<T> done,
      Consumer<String> failed) {
    Job<T> job = new Job<>(client, worker, done, failed);
    try {
      job.handle = work.apply(job);
    } catch (RuntimeException e) {
      LOG.error("a request's handler failed", e);
      job.fail("its handler failed; see the log");
    }
    if (!job.over) {
      jobs.add(client, job);
      makeRoom(client);
    }
    return job;
  }

  /** Gives up what a service that has gone was doing. */
  void abandon(Object worker) {
    jobs.all().stream()
        .filter(job -> job.worker.equals(worker))
        .forEach(job -> job.fail("its handler has stopped"));
  }

  int size() {
    return jobs.size();
  }

  long displaced() {
    return displaced;
  }

  private void makeRoom(InetAddress client) {
    Collection<Job<?>> own = jobs.of(client);
    if (own.size() > MAX_PER_CLIENT || jobs.size() > MAX) {
      displaced++;
      (own.size() > MAX_PER_CLIENT ? own : jobs.largest())
          .iterator()
          .next()
          .fail("too many of this client's requests are waiting");
    }
  }

  private final class Job<T> implements Cancellable, Consumer<T> {
    private final InetAddress client;
    private final Object worker;
    private final Consumer<T> done;
    private final Consumer<String> failed;
    private @Nullable Cancellable handle;
    private boolean over;

    Job(InetAddress client, Object worker, Consumer<T> done, Consumer<String> failed) {
      this.client = client;
      this.worker = worker;
      this.done = done;
      this.failed = failed;
    }

    @Override
    public void accept(T result) {
      if (end()) {
        done.accept(result);
      }
    }

    void fail(String reason) {
      if (!over) {
        cancel();
        failed.accept(reason);
      }
    }

    @Override
    public void cancel() {
      if (end() && handle != null) {
        ZoneTable.guarded(handle::cancel);
      }
    }

    private boolean end() {
      boolean first = !over;
      over = true;
      jobs.remove(client, this);
      return first;
    }
  }
}
