package org.lanspan.srp.internal.zone;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.zone.Watcher;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.dnssd.Visibility;
import org.lanspan.wire.DeadlineTimer;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Tells DNS Push and LLQ subscribers when the registry's answer to their question changes. Those
 * with the same question and visibility share one answer.
 */
final class RegistryWatches {
  private final Scheduler clock;
  private final BiFunction<RegistryQuestion, Visibility, List<Record>> reader;
  private final Map<RegistryQuestion, WatchedQuestion> watches = new HashMap<>();
  private final Set<WatchedQuestion> stale = new LinkedHashSet<>();
  private final DeadlineTimer timer;

  RegistryWatches(Scheduler clock, BiFunction<RegistryQuestion, Visibility, List<Record>> reader) {
    this.clock = clock;
    this.reader = reader;
    timer = new DeadlineTimer(clock, this::refreshStale);
  }

  /** The visibility is read again whenever the answer may have changed. */
  Cancellable add(RegistryQuestion question, Supplier<Visibility> visibility, Watcher watcher) {
    WatchedQuestion watch = watches.computeIfAbsent(question, WatchedQuestion::new);
    Follower follower = new Follower(visibility, watcher, watch.answerFor(visibility.get()));
    watch.followers.add(follower);
    watcher.changed(follower.told);
    return () -> {
      if (watch.followers.remove(follower) && watch.followers.isEmpty()) {
        watches.remove(question, watch);
        stale.remove(watch);
      }
    };
  }

  boolean isEmpty() {
    return watches.isEmpty();
  }

  /** Tells the watchers of these subjects soon, so that changes stored together arrive together. */
  void invalidate(Predicate<Name> subjects) {
    for (WatchedQuestion watch : watches.values()) {
      if (subjects.test(watch.subject)) {
        watch.answers.clear();
        stale.add(watch);
        timer.ringBy(clock.now());
      }
    }
  }

  void close() {
    timer.cancel();
    watches.clear();
    stale.clear();
  }

  private void refreshStale() {
    List<WatchedQuestion> due = List.copyOf(stale);
    stale.clear();
    due.forEach(WatchedQuestion::refresh);
  }

  private static final class Follower {
    final Supplier<Visibility> visibility;
    final Watcher watcher;
    List<Record> told;

    Follower(Supplier<Visibility> visibility, Watcher watcher, List<Record> told) {
      this.visibility = visibility;
      this.watcher = watcher;
      this.told = told;
    }

    void tell(List<Record> next) {
      boolean same = next.equals(told);
      for (int i = 0; same && i < next.size(); i++) {
        same = next.get(i).getTTL() == told.get(i).getTTL();
      }
      told = next;
      if (!same) {
        SafeCallback.run(() -> watcher.changed(next));
      }
    }
  }

  private final class WatchedQuestion {
    final RegistryQuestion question;
    final Name subject;
    final Set<Follower> followers = new LinkedHashSet<>();
    final Map<Visibility, List<Record>> answers = new HashMap<>();

    WatchedQuestion(RegistryQuestion question) {
      this.question = question;
      this.subject = question.subject();
    }

    List<Record> answerFor(Visibility visibility) {
      return answers.computeIfAbsent(visibility, absent -> reader.apply(question, visibility));
    }

    void refresh() {
      for (Follower follower : List.copyOf(followers)) {
        if (followers.contains(follower)) {
          follower.tell(answerFor(follower.visibility.get()));
        }
      }
    }
  }
}
