package org.lanspan.srp.internal;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** The watchers of the zone. Those of one question share its answer. */
final class Watches {
  private record Key(Name name, int type) {}

  private final Scheduler clock;
  private final Map<Key, Watch> watches = new HashMap<>();
  private final Set<Watch> stale = new LinkedHashSet<>();
  private Cancellable timer = Cancellable.DONE;

  Watches(Scheduler clock) {
    this.clock = clock;
  }

  /** The subject is the name whose changes concern the question. */
  Cancellable add(Query query, Name subject, Supplier<List<Record>> answer, Watcher watcher) {
    Key key = new Key(query.name(), query.type());
    Watch watch = watches.computeIfAbsent(key, absent -> new Watch(subject, answer));
    Object handle = new Object();
    watch.watchers.put(handle, watcher);
    watcher.changed(watch.records);
    return () -> {
      if (watch.watchers.remove(handle) != null && watch.watchers.isEmpty()) {
        watches.remove(key, watch);
        stale.remove(watch);
      }
    };
  }

  /** Tells the watchers of these subjects soon, so that changes stored together arrive together. */
  void touch(Predicate<Name> subjects) {
    boolean idle = stale.isEmpty();
    watches.values().stream().filter(watch -> subjects.test(watch.subject)).forEach(stale::add);
    if (idle && !stale.isEmpty()) {
      timer.cancel();
      timer = clock.after(0, this::tell);
    }
  }

  void close() {
    timer.cancel();
    watches.clear();
    stale.clear();
  }

  private void tell() {
    List<Watch> due = List.copyOf(stale);
    stale.clear();
    due.forEach(Watch::refresh);
  }

  private static final class Watch {
    final Name subject;
    final Supplier<List<Record>> answer;
    final Map<Object, Watcher> watchers = new LinkedHashMap<>();
    List<Record> records;

    Watch(Name subject, Supplier<List<Record>> answer) {
      this.subject = subject;
      this.answer = answer;
      this.records = answer.get();
    }

    void refresh() {
      List<Record> next = answer.get();
      if (next.equals(records) && ttls(next).equals(ttls(records))) {
        return;
      }
      records = next;
      for (Object handle : List.copyOf(watchers.keySet())) {
        Watcher watcher = watchers.get(handle);
        if (watcher != null) {
          Guard.run(() -> watcher.changed(next));
        }
      }
    }

    private static List<Long> ttls(List<Record> records) {
      return records.stream().map(Record::getTTL).toList();
    }
  }
}
