package org.lanspan.reactor.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Runs slow work, such as disk writes and signatures, on threads beside the event loop. There are
 * none while there is no work.
 */
@Component(
    immediate = true,
    service = {Worker.class, StatusSource.class})
public final class WorkerPool implements Worker, StatusSource, AutoCloseable {
  /** Two, so that a slow disk does not hold up signatures. */
  private static final int THREADS = 2;

  private static final long IDLE_SECONDS = 20;
  private static final long STOP_SECONDS = 10;

  private final EventLoop loop;
  private final Set<SerialLane> lanes = new CopyOnWriteArraySet<>();

  /** Its queue holds one turn for each lane at most. */
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS, THREADS, IDLE_SECONDS, SECONDS, new LinkedBlockingQueue<>(), WorkerPool::thread);

  @Activate
  public WorkerPool(@Reference EventLoop loop) {
    this.loop = loop;
    threads.allowCoreThreadTimeOut(true);
  }

  /** Lets running work finish, since an interrupt would close a file in mid-write. */
  @Deactivate
  @Override
  public void close() {
    loop.run(() -> lanes.forEach(SerialLane::close));
    threads.shutdown();
    try {
      threads.awaitTermination(STOP_SECONDS, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Lane lane(String name, int capacity) {
    SerialLane lane = new SerialLane(name, capacity);
    lanes.add(lane);
    return lane;
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item = StatusItem.of("server", "worker");
    lanes.forEach(lane -> lane.report(item));
    return List.of(item.build());
  }

  private static Thread thread(Runnable task) {
    Thread thread = new Thread(task, "lanspan-worker");
    thread.setContextClassLoader(null);
    return thread;
  }

  private final class SerialLane implements Lane {
    private final String name;
    private final int capacity;

    /** Guarded by this lane, as is {@link #busy}. The rest belongs to the loop. */
    private final Set<Job<?>> queued = new LinkedHashSet<>();

    private boolean busy;
    private int unfinished;
    private long rejected;
    private boolean closed;

    SerialLane(String name, int capacity) {
      this.name = name;
      this.capacity = capacity;
    }

    @Override
    public <T> Cancellable submit(Callable<T> work, Consumer<T> done, Consumer<Exception> failed) {
      if (closed || unfinished >= capacity) {
        rejected++;
        failed.accept(
            new RejectedExecutionException(name + (closed ? " has stopped" : " is busy")));
        return Cancellable.DONE;
      }
      unfinished++;
      Job<T> job = new Job<>(work, done, failed);
      synchronized (this) {
        queued.add(job);
        if (!busy) {
          busy = true;
          threads.execute(this::takeTurn);
        }
      }
      return job;
    }

    @Override
    public synchronized void drain() {
      try {
        while (busy) {
          wait();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public synchronized void close() {
      closed = true;
      queued.clear();
      lanes.remove(this);
    }

    void report(StatusItem.Builder item) {
      item.gauge(name + "_queued", unfinished).counter(name + "_rejected", rejected);
    }

    private void takeTurn() {
      try {
        Job<?> job = next();
        if (job != null) {
          loop.execute(job.run());
        }
      } finally {
        endTurn();
      }
    }

    private synchronized @Nullable Job<?> next() {
      Job<?> job = queued.isEmpty() ? null : queued.iterator().next();
      queued.remove(job);
      return job;
    }

    private synchronized void endTurn() {
      busy = !queued.isEmpty();
      if (busy) {
        threads.execute(this::takeTurn);
      } else {
        notifyAll();
      }
    }

    private synchronized boolean withdraw(Job<?> job) {
      return queued.remove(job);
    }

    private final class Job<T> implements Cancellable {
      private final Callable<T> work;
      private final Consumer<T> done;
      private final Consumer<Exception> failed;
      private boolean cancelled;

      Job(Callable<T> work, Consumer<T> done, Consumer<Exception> failed) {
        this.work = work;
        this.done = done;
        this.failed = failed;
      }

      /** Does the work, and gives what is left for the loop. */
      Runnable run() {
        try {
          T result = work.call();
          return () -> finish(done, result);
        } catch (Exception e) {
          return () -> finish(failed, e);
        } catch (Error e) {
          return () -> finish(failed, new ExecutionException(e));
        }
      }

      private <R> void finish(Consumer<R> callback, R value) {
        unfinished--;
        if (!cancelled && !closed) {
          callback.accept(value);
        }
      }

      @Override
      public void cancel() {
        cancelled = true;
        unfinished -= withdraw(this) ? 1 : 0;
      }
    }
  }
}
