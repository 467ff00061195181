package org.lanspan.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.loop.Worker;

/** A worker with no thread. Its work runs when the clock advances, even by zero. */
public final class VirtualWorker implements Worker {
  private final Scheduler clock;

  public VirtualWorker(Scheduler clock) {
    this.clock = clock;
  }

  @Override
  public Lane lane(String name, int capacity) {
    return new Lane() {
      private final List<Runnable> queued = new ArrayList<>();
      private boolean closed;

      @Override
      public <T> Cancellable submit(
          Callable<T> work, Consumer<T> done, Consumer<Exception> failed) {
        if (closed || queued.size() >= capacity) {
          failed.accept(new RejectedExecutionException(name + " is busy"));
          return Cancellable.DONE;
        }
        Runnable job = () -> run(work, done, failed);
        queued.add(job);
        clock.after(0, this::runFirst);
        return () -> queued.remove(job);
      }

      @Override
      public void drain() {
        while (!queued.isEmpty()) {
          runFirst();
        }
      }

      @Override
      public void close() {
        closed = true;
        queued.clear();
      }

      private void runFirst() {
        if (!queued.isEmpty()) {
          queued.remove(0).run();
        }
      }
    };
  }

  private static <T> void run(Callable<T> work, Consumer<T> done, Consumer<Exception> failed) {
    T result;
    try {
      result = work.call();
    } catch (Exception e) {
      failed.accept(e);
      return;
    }
    done.accept(result);
  }
}
