package org.lanspan.mdns.internal.link;

import java.util.ArrayList;
import java.util.function.Consumer;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.wire.DeadlineTimer;

/** Keeps many deadlines behind one timer, so that those that fall together are handled together. */
public final class DeadlineQueue<T extends DeadlineQueue.Item> {
  private static final long NOT_PLANNED = DeadlineTimer.NONE;

  /** Something with at most one deadline. */
  public static class Item {
    private long due = NOT_PLANNED;
    private int order;
    private int place;
  }

  /** A binary heap whose items know their places: a tree's node would cost each record 40 bytes. */
  private final ArrayList<T> items = new ArrayList<>();

  private final Scheduler clock;
  private final Consumer<T> onDue;
  private final Runnable afterBatch;
  private final DeadlineTimer timer;
  private int planned;
  private boolean closed;

  public DeadlineQueue(Scheduler clock, Consumer<T> onDue, Runnable afterBatch) {
    this.clock = clock;
    this.onDue = onDue;
    this.afterBatch = afterBatch;
    this.timer = new DeadlineTimer(clock, this::run);
  }

  public void plan(T item, long due) {
    Item slot = item;
    if (slot.due == NOT_PLANNED) {
      slot.place = items.size();
      items.add(item);
    }
    slot.due = Math.min(due, NOT_PLANNED - 1);
    slot.order = planned++;
    sift(item, slot.place);
    wakeBy(due);
  }

  /** Like {@link #plan}, but keeps an earlier deadline. */
  public void planBy(T item, long due) {
    if (due < ((Item) item).due) {
      plan(item, due);
    }
  }

  public void drop(T item) {
    Item slot = item;
    if (slot.due != NOT_PLANNED) {
      T last = items.remove(items.size() - 1);
      if (slot.place < items.size()) {
        sift(last, slot.place);
      }
      slot.due = NOT_PLANNED;
    }
    if (items.isEmpty()) {
      clear();
    }
  }

  public void clear() {
    for (Item item : items) {
      item.due = NOT_PLANNED;
    }
    items.clear();
    items.trimToSize();
    timer.cancel();
  }

  /** Starts no timer from now on: users may hold on to a service that has gone. */
  public void close() {
    closed = true;
    clear();
  }

  private void wakeBy(long due) {
    if (!closed) {
      timer.ringBy(due);
    }
  }

  private void run() {
    long now = clock.now();
    try {
      while (firstDue() <= now) {
        T item = items.get(0);
        drop(item);
        onDue.accept(item);
      }
    } finally {
      // One item that throws must not strand the others.
      timer.cancel();
      wakeBy(firstDue());
    }
    afterBatch.run();
  }

  /** Puts the item in this vacant place, or as far up or down from it as it belongs. */
  private void sift(T item, int vacant) {
    int place = vacant;
    while (place > 0 && isBefore(item, items.get((place - 1) / 2))) {
      put(items.get((place - 1) / 2), place);
      place = (place - 1) / 2;
    }
    for (int child = 2 * place + 1; child < items.size(); child = 2 * place + 1) {
      if (child + 1 < items.size() && isBefore(items.get(child + 1), items.get(child))) {
        child++;
      }
      if (!isBefore(items.get(child), item)) {
        break;
      }
      put(items.get(child), place);
      place = child;
    }
    put(item, place);
  }

  private void put(T item, int place) {
    items.set(place, item);
    ((Item) item).place = place;
  }

  private static boolean isBefore(Item one, Item other) {
    return one.due != other.due ? one.due < other.due : one.order - other.order < 0;
  }

  private long firstDue() {
    return items.isEmpty() ? NOT_PLANNED : ((Item) items.get(0)).due;
  }
}
