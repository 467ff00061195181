package org.lanspan.reactor.internal;

import java.util.TreeSet;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;

/**
 * Holds the event loop's timers in the order in which they are due. A cancelled one is let go at
 * once, so it cannot pin a replaced bundle.
 */
final class TimerQueue {
  private final TreeSet<Timer> waiting = new TreeSet<>();
  private long added;

  Cancellable add(long due, Runnable task) {
    Timer timer = new Timer(due, added++, task);
    waiting.add(timer);
    return timer;
  }

  /** When the next task is due, or Long.MAX_VALUE. */
  long nextDue() {
    return waiting.isEmpty() ? Long.MAX_VALUE : waiting.first().due;
  }

  /** Runs what is due. Tasks added meanwhile wait for the next call, so they cannot starve I/O. */
  void runDue(long now, Consumer<Runnable> runner) {
    long limit = added;
    while (nextDue() <= now && waiting.first().order < limit) {
      Timer timer = waiting.first();
      waiting.remove(timer);
      runner.accept(timer.task);
    }
  }

  int size() {
    return waiting.size();
  }

  private final class Timer implements Cancellable, Comparable<Timer> {
    private final long due;
    private final long order;
    private final Runnable task;

    Timer(long due, long order, Runnable task) {
      this.due = due;
      this.order = order;
      this.task = task;
    }

    @Override
    public void cancel() {
      waiting.remove(this);
    }

    @Override
    public int compareTo(Timer other) {
      return due != other.due ? Long.compare(due, other.due) : Long.compare(order, other.order);
    }
  }
}
