package org.lanspan.mdns.internal.querier;

import static org.lanspan.mdns.internal.querier.OpenQuestion.FIRST_INTERVAL_MILLIS;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Family;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.mdns.internal.cache.CacheEntry;
import org.lanspan.mdns.internal.cache.RecordCache;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.mdns.internal.querier.OpenQuestion.Asker;
import org.lanspan.mdns.internal.querier.OpenQuestion.Mode;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/** Holds a link's open mDNS questions, and decides when each is next sent (RFC 6762 §5.2). */
final class QuestionSchedule {
  private static final long MAX_INTERVAL_MILLIS = 3_600_000;

  final QuestionQuota quota;
  final QuerySender sender;
  private final Map<Name, List<OpenQuestion>> byName = new HashMap<>();
  private final DeadlineQueue<OpenQuestion> deadlines;
  private final Scheduler clock;
  private final RecordCache cache;
  private final LinkAttachment link;

  QuestionSchedule(
      Scheduler clock,
      MemoryBudget memory,
      RecordCache cache,
      LinkAttachment link,
      LinkQuerier querier) {
    this.clock = clock;
    this.quota = new QuestionQuota(memory);
    this.cache = cache;
    this.link = link;
    this.sender = new QuerySender(clock, cache.index, link, this::wentOut, querier);
    this.deadlines = new DeadlineQueue<>(clock, this::due, () -> {});
  }

  Optional<Inquiry> ask(Question question, Mode mode, InetAddress client, Runnable sent) {
    if (!quota.take(client)) {
      return Optional.empty();
    }
    OpenQuestion open = find(question);
    if (open == null) {
      open = new OpenQuestion(question);
      byName.computeIfAbsent(question.name(), name -> new ArrayList<>(2)).add(open);
    }
    Asker asker = new Asker(open, mode, client, sent, this::leave);
    open.plain |= mode == Mode.PLAIN;
    open.askers.add(asker);
    if (open.askers.size() == 1) {
      cache.watch(question.name(), question.type());
      link.hold();
    }
    sender.enqueue(asker);
    if (mode != Mode.MAINTAIN) {
      // One cached record does not show which other types a name has.
      open.forced |= question.type() == Type.ANY;
      restart(open);
    }
    return Optional.of(asker);
  }

  boolean watches(CacheEntry entry) {
    for (OpenQuestion open : byName.getOrDefault(entry.name, List.of())) {
      if (isAnsweredBy(open, entry)) {
        return true;
      }
    }
    return false;
  }

  /** Somebody on whose behalf the record is watched. */
  Optional<InetAddress> watcherOf(CacheEntry entry) {
    return byName.getOrDefault(entry.name, List.of()).stream()
        .filter(open -> isAnsweredBy(open, entry))
        .map(open -> open.askers.get(0).client)
        .findFirst();
  }

  void refresh(CacheEntry entry, long since) {
    for (OpenQuestion open : byName.getOrDefault(entry.name, List.of())) {
      if (isAnsweredBy(open, entry) && open.lastSentAt < since && open.waiting.isEmpty()) {
        open.forced = true;
        open.covered.clear();
        planSoon(open);
      }
    }
  }

  /** Wakes the questions that have lost their answer. */
  void changed(Set<Name> names) {
    for (Name name : names) {
      for (OpenQuestion open : byName.getOrDefault(name, List.of())) {
        if (open.paused && !open.askers.isEmpty() && !isComplete(open)) {
          restart(open);
        }
      }
    }
  }

  /** The link has changed, or may have lost packets: every question starts from the beginning. */
  void restartAll() {
    sender.forgetContinuation();
    for (List<OpenQuestion> ofName : byName.values()) {
      for (OpenQuestion open : ofName) {
        if (!open.askers.isEmpty()) {
          open.askers.forEach(sender::dequeue);
          open.waiting.clear();
          restart(open);
        }
      }
    }
  }

  /**
   * Another host asked, listing no answer that we would not (§7.3). That counts in its family only,
   * and only in the second half of our wait, lest a host in step with us halve our rate.
   */
  void overheard(Question question, Family family) {
    OpenQuestion open = find(question);
    if (open == null || open.askers.isEmpty() || open.paused || open.plain) {
      return;
    }
    if (open.waiting.contains(family)) {
      sender.suppress(open, family);
    } else if (open.waiting.isEmpty() && clock.now() - open.lastSentAt >= open.interval / 2) {
      sender.countSuppressed();
      open.covered.add(family);
      if (open.covered.containsAll(link.families())) {
        wentOut(List.of(open));
      }
    }
  }

  void close() {
    deadlines.close();
  }

  private @Nullable OpenQuestion find(Question question) {
    for (OpenQuestion open : byName.getOrDefault(question.name(), List.of())) {
      if (open.question.type() == question.type()) {
        return open;
      }
    }
    return null;
  }

  private static boolean isAnsweredBy(OpenQuestion open, CacheEntry entry) {
    int type = open.question.type();
    return !open.askers.isEmpty()
        && entry.type != Type.NSEC
        && (type == entry.type || type == Type.ANY);
  }

  private boolean isComplete(OpenQuestion open) {
    return open.askers.stream().allMatch(asker -> asker.mode == Mode.MAINTAIN)
        || cache.isComplete(open.question.name(), open.question.type());
  }

  private void restart(OpenQuestion open) {
    open.interval = 0;
    open.covered.clear();
    if (open.waiting.isEmpty()) {
      planSoon(open);
    }
  }

  private void planSoon(OpenQuestion open) {
    open.paused = false;
    long earliest = open.lastSentAt + FIRST_INTERVAL_MILLIS;
    if (earliest > clock.now()) {
      // An asker that joins now is served by the round that has just gone out.
      open.interval = Math.max(open.interval, FIRST_INTERVAL_MILLIS);
    }
    deadlines.plan(open, Math.max(clock.now(), earliest));
  }

  private void due(OpenQuestion open) {
    if (open.askers.isEmpty()) {
      byName.computeIfPresent(
          open.question.name(), (name, list) -> list.remove(open) && list.isEmpty() ? null : list);
    } else if (link.families().isEmpty() || (!open.forced && isComplete(open))) {
      open.paused = true;
    } else {
      open.waiting.addAll(link.families());
      open.waiting.removeAll(open.covered);
      open.askers.forEach(sender::enqueue);
    }
  }

  /** These questions went out in one family. */
  private void wentOut(List<OpenQuestion> batch) {
    List<Asker> told = new ArrayList<>();
    for (OpenQuestion open : batch) {
      open.lastSentAt = clock.now();
      if (open.waiting.isEmpty()) {
        open.forced = false;
        open.plain = false;
        open.covered.clear();
        open.interval =
            Math.min(Math.max(FIRST_INTERVAL_MILLIS, open.interval * 2), MAX_INTERVAL_MILLIS);
        deadlines.plan(open, open.lastSentAt + open.interval);
        told.addAll(open.askers);
      }
    }
    for (Asker asker : told) {
      if (!asker.cancelled) {
        asker.sent.run();
      }
    }
  }

  private void leave(Asker asker) {
    OpenQuestion open = asker.open;
    open.askers.remove(asker);
    quota.release(asker.client);
    sender.dequeue(asker);
    if (open.askers.isEmpty()) {
      open.waiting.clear();
      open.forced = false;
      open.plain = false;
      link.release();
      // It is remembered for a second, so that closing and opening it cannot hurry it.
      deadlines.plan(open, Math.max(clock.now(), open.lastSentAt + FIRST_INTERVAL_MILLIS));
    }
  }
}
