package org.lanspan.share.internal.route;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.wire.DeadlineTimer;
import org.xbill.DNS.Record;

/**
 * Collects the shared names whose records have changed, so that a burst of packets is looked at
 * once.
 */
final class PendingUpdates {
  /** What has happened to a name since its last update. */
  static final class News {
    final List<Record> announced = new ArrayList<>(0);

    /** The names and types with which it has answered its own link's hosts. */
    final List<Question> overheard = new ArrayList<>(0);

    /** Whether it has said anything, if only in answer to a gateway. */
    boolean heard;

    /** Whether a type or a subtype lists it that did not before. */
    boolean newlyListed;

    /** Whether its loan or its host's is now answered for, perhaps after its records lapsed. */
    boolean freed;
  }

  private final Scheduler clock;
  private final BiConsumer<SharedName, News> update;
  private final Map<SharedName, News> pending = new LinkedHashMap<>();
  private final DeadlineTimer timer;

  PendingUpdates(Scheduler clock, BiConsumer<SharedName, News> update) {
    this.clock = clock;
    this.update = update;
    this.timer = new DeadlineTimer(clock, this::run);
  }

  void add(SharedName entry) {
    newsOf(entry);
  }

  boolean holds(SharedName entry) {
    return pending.containsKey(entry);
  }

  /** Updates them now, and those that their updates touch. */
  void run() {
    while (!pending.isEmpty()) {
      SharedName entry = pending.keySet().iterator().next();
      update.accept(entry, Objects.requireNonNull(pending.remove(entry)));
    }
    clear();
  }

  void clear() {
    pending.clear();
    timer.cancel();
  }

  /** Adds the name, and gives its news for the caller to add to. */
  News newsOf(SharedName entry) {
    timer.ringBy(clock.now());
    return pending.computeIfAbsent(entry, key -> new News());
  }
}
