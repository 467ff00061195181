package org.lanspan.mdns.internal;

import java.util.Comparator;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/** Many deadlines behind one timer, so that those that fall together are handled together. */
final class Agenda<T extends Agenda.Item> {
  private static final long NOT_PLANNED = Long.MAX_VALUE;

  /** Something with at most one deadline. */
  static class Item {
    private long due = NOT_PLANNED;
    private int order;
  }

  private final TreeSet<T> items =
      new TreeSet<>(
          Comparator.<Item>comparingLong(item -> item.due).thenComparingInt(item -> item.order));
  private final Scheduler clock;
  private final Consumer<T> onDue;
  private final Runnable afterBatch;
  private Cancellable timer = Cancellable.DONE;
  private long timerDue = NOT_PLANNED;
  private int planned;
  private boolean closed;

  Agenda(Scheduler clock, Consumer<T> onDue, Runnable afterBatch) {
    this.clock = clock;
    this.onDue = onDue;
    this.afterBatch = afterBatch;
  }

  void plan(T item, long due) {
    items.remove(item);
    Item slot = item;
    slot.due = due;
    slot.order = planned++;
    items.add(item);
    wakeBy(due);
  }

  /** Like {@link #plan}, but keeps an earlier deadline. */
  void planBy(T item, long due) {
    if (due < ((Item) item).due) {
      plan(item, due);
    }
  }

  void drop(T item) {
    items.remove(item);
    ((Item) item).due = NOT_PLANNED;
    if (items.isEmpty()) {
      clear();
    }
  }

  void clear() {
    for (Item item : items) {
      item.due = NOT_PLANNED;
    }
    items.clear();
    timer.cancel();
    timerDue = NOT_PLANNED;
  }

  /** Starts no timer from now on: users may hold on to a service that has gone. */
  void close() {
    closed = true;
    clear();
  }

  private void wakeBy(long due) {
    if (due < timerDue && !closed) {
      timer.cancel();
      timerDue = due;
      timer = clock.after(Math.max(0, due - clock.now()), this::run);
    }
  }

  private void run() {
    long now = clock.now();
    try {
      while (firstDue() <= now) {
        T item = items.first();
        drop(item);
        onDue.accept(item);
      }
    } finally {
      // One item that throws must not strand the others.
      timer.cancel();
      timerDue = NOT_PLANNED;
      wakeBy(firstDue());
    }
    afterBatch.run();
  }

  private long firstDue() {
    return items.isEmpty() ? NOT_PLANNED : ((Item) items.first()).due;
  }
}
