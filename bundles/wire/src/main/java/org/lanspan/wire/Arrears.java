package org.lanspan.wire;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.xbill.DNS.Record;

/**
 * Limits the memory of the old answers that are kept for Push and LLQ subscribers who have not yet
 * been sent the latest changes. They serve to work out later what each missed. A list that several
 * keep counts once. Those longest behind are dropped first.
 */
public final class Arrears {
  private static final long MAX_BYTES = 2 << 20;
  private static final long MAX_BYTES_WHEN_SHORT = 256 << 10;

  /** An estimate of the heap that a record takes beyond its data. */
  private static final int RECORD_BYTES = 120;

  /** A subscriber that has changes waiting to be sent. */
  public interface Subscriber {
    /** The lists that are kept only because it is behind. */
    List<List<Record>> outdated();

    /** Ends the subscriber, which frees those lists. */
    void drop();
  }

  private final Scheduler clock;
  private final BooleanSupplier memoryShort;
  private final Set<Subscriber> behind = new LinkedHashSet<>();
  private final IdentityHashMap<List<Record>, Long> weights = new IdentityHashMap<>();
  private @Nullable Cancellable check;

  public Arrears(Scheduler clock) {
    this(clock, clock::isMemoryShort);
  }

  public Arrears(Scheduler clock, BooleanSupplier memoryShort) {
    this.clock = clock;
    this.memoryShort = memoryShort;
  }

  /** The subscriber has fallen behind, or further behind. */
  public void add(Subscriber subscriber) {
    behind.add(subscriber);
    if (check == null) {
      check = clock.after(0, this::check);
    }
  }

  /** The subscriber has caught up or ended. */
  public void remove(Subscriber subscriber) {
    if (behind.remove(subscriber) && behind.isEmpty()) {
      weights.clear();
      if (check != null) {
        check.cancel();
        check = null;
      }
    }
  }

  private void check() {
    check = null;
    long room = memoryShort.getAsBoolean() ? MAX_BYTES_WHEN_SHORT : MAX_BYTES;
    IdentityHashMap<List<Record>, Long> kept = new IdentityHashMap<>();
    List<Subscriber> oldestFirst = List.copyOf(behind);
    List<Subscriber> dropped = new ArrayList<>();
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      IdentityHashMap<List<Record>, Long> own = new IdentityHashMap<>();
      for (List<Record> list : oldestFirst.get(i).outdated()) {
        if (!kept.containsKey(list)) {
          own.put(list, weights.computeIfAbsent(list, Arrears::weigh));
        }
      }
      long bytes = own.values().stream().mapToLong(Long::longValue).sum();
      if (bytes > room) {
        dropped.add(oldestFirst.get(i));
      } else {
        room -= bytes;
        kept.putAll(own);
      }
    }
    weights.keySet().removeIf(list -> !kept.containsKey(list));
    for (Subscriber subscriber : dropped) {
      remove(subscriber);
      subscriber.drop();
    }
  }

  private static long weigh(List<Record> list) {
    return list.stream().mapToLong(record -> RECORD_BYTES + Rdata.of(record).length).sum();
  }
}
