package org.lanspan.dns.internal.request;

import java.net.InetAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.common.limit.ClientCounts;
import org.lanspan.common.limit.MemoryBudget;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Limits the DNS requests that wait for a zone, a signer or a handler. At a limit the oldest of the
 * client with the most gives way. That one is the least likely to get an answer, so the neighbours
 * of a flooder behind the same forwarder still get theirs.
 *
 * <p>The limits are in places. Work takes one, and more if it holds a large request or many
 * records.
 */
public final class WaitingRequests {
  static final int MAX = 2048;
  static final int MAX_PER_CLIENT = 512;

  static final int MAX_WHEN_SHORT = 256;
  static final int REQUEST_BYTES_PER_PLACE = 512;
  static final int RECORDS_PER_PLACE = 8;

  private static final Logger LOG = LoggerFactory.getLogger(WaitingRequests.class);

  /** The oldest first. */
  private final Set<Job<?>> jobs = new LinkedHashSet<>();

  private final ClientCounts places = new ClientCounts();
  private final MemoryBudget memory;

  private long displaced;

  public WaitingRequests(MemoryBudget memory) {
    this.memory = memory;
  }

  /** The places for work that holds these. The largest answer has a client's whole share. */
  static int placesFor(byte[] request, int records) {
    return Math.min(
        MAX_PER_CLIENT, 1 + request.length / REQUEST_BYTES_PER_PLACE + records / RECORDS_PER_PLACE);
  }

  /**
   * Starts work that calls back once. If it has to wait, it takes its places.
   *
   * @param worker the service that does it
   * @param failed told the reason if it is given up
   */
  <T> Cancellable start(
      InetAddress client,
      int size,
      Object worker,
      Function<Consumer<T>, Cancellable> work,
      Consumer<T> done,
      Consumer<String> failed) {
    Job<T> job = new Job<>(client, size, worker, done, failed);
    try {
      job.handle = work.apply(job);
    } catch (RuntimeException e) {
      LOG.error("a request's handler failed", e);
      job.fail("its handler failed; see the log");
    }
    if (!job.over) {
      jobs.add(job);
      places.add(client, size);
      makeRoom(client);
    }
    return job;
  }

  /** Gives up what a service that has gone was doing. */
  public void abandon(Object worker) {
    List.copyOf(jobs).stream()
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
    while (places.of(client) > MAX_PER_CLIENT) {
      displaceOldest(client);
    }
    int max = places.total() > MAX_WHEN_SHORT && memory.isShort() ? MAX_WHEN_SHORT : MAX;
    while (places.total() > max) {
      displaceOldest(places.largestClient());
    }
  }

  private void displaceOldest(InetAddress client) {
    displaced++;
    jobs.stream()
        .filter(job -> job.client.equals(client))
        .findFirst()
        .orElseThrow()
        .fail("too many of this client's requests are waiting");
  }

  private final class Job<T> implements Cancellable, Consumer<T> {
    private final InetAddress client;
    private final int size;
    private final Object worker;
    private final Consumer<T> done;
    private final Consumer<String> failed;
    private @Nullable Cancellable handle;

    private boolean over;

    Job(InetAddress client, int size, Object worker, Consumer<T> done, Consumer<String> failed) {
      this.client = client;
      this.size = size;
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
        SafeCallback.run(handle::cancel);
      }
    }

    private boolean end() {
      boolean first = !over;
      over = true;
      if (jobs.remove(this)) {
        places.add(client, -size);
      }
      return first;
    }
  }
}
