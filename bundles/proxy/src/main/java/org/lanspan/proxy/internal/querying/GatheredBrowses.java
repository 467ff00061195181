package org.lanspan.proxy.internal.querying;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;

/**
 * Remembers which browses the cache can answer at once, and asks the link again while clients poll
 * them. A reply may have been lost, so a set that has lately grown is asked for sooner.
 */
public final class GatheredBrowses {
  /** How long a gathered set is served. A device that arrives meanwhile announces itself. */
  public static final long WHOLE_MILLIS = 60_000;

  private static final long FIRST_INTERVAL_MILLIS = 1000;

  private static final class Gathered {
    long wholeUntil;
    long askedAt;
    long interval = FIRST_INTERVAL_MILLIS;
    int size;

    /** Who has been answered from it since the link was last asked. */
    @Nullable InetAddress poller;
  }

  private final Scheduler clock;

  /** From the oldest to the newest. */
  private final Map<Question, Gathered> sets = new LinkedHashMap<>();

  GatheredBrowses(Scheduler clock) {
    this.clock = clock;
  }

  /** The link has just been asked, and has had the time to answer. */
  public void add(Querier querier, Question question, long wholeUntil) {
    Gathered set = sets.remove(question);
    if (set == null || set.wholeUntil < clock.now() - WHOLE_MILLIS) {
      set = new Gathered();
    }
    sets.put(question, set);
    if (sets.size() > BackgroundQueries.MAX_REMEMBERED) {
      sets.remove(sets.keySet().iterator().next());
    }
    set.wholeUntil = wholeUntil;
    noteAsked(set, querier.lookup(question.name(), question.type()).size(), set.interval);
  }

  public long wholeUntil(Question question) {
    Gathered set = sets.get(question);
    return set == null ? Scheduler.NEVER : set.wholeUntil;
  }

  /**
   * Asks again if that is due, and says until when a polling client may be given the same answer.
   */
  public long polled(Querier querier, Question question, InetAddress client) {
    Gathered set = sets.get(question);
    if (set == null) {
      return Scheduler.NEVER;
    }
    long now = clock.now();
    set.poller = now > set.askedAt ? client : null;
    if (set.wholeUntil - now < Math.max(set.interval, WHOLE_MILLIS / 4)) {
      return set.wholeUntil; // It is soon gathered anew.
    }
    if (now >= set.askedAt + set.interval) {
      new SingleQuery(clock).send(querier, question, client);
      int size = querier.lookup(question.name(), question.type()).size();
      noteAsked(set, size, Math.min(2 * set.interval, WHOLE_MILLIS));
    }
    return Math.min(set.wholeUntil, set.askedAt + set.interval);
  }

  /** A query is about to go out. The polled sets that would soon need one share its packet. */
  void askEarly(Querier querier) {
    long now = clock.now();
    sets.forEach(
        (question, set) -> {
          InetAddress poller = set.poller;
          if (poller != null && set.wholeUntil > now && set.askedAt <= now - WHOLE_MILLIS / 2) {
            new SingleQuery(clock).send(querier, question, poller);
            List<CachedRecord> cached = querier.lookup(question.name(), question.type());
            set.wholeUntil =
                cached.stream()
                    .mapToLong(CachedRecord::expiresAt)
                    .reduce(now + WHOLE_MILLIS, Math::min);
            noteAsked(set, cached.size(), set.interval);
          }
        });
  }

  public void clear() {
    sets.clear();
  }

  private void noteAsked(Gathered set, int size, long interval) {
    set.askedAt = clock.now();
    set.interval = size > set.size ? FIRST_INTERVAL_MILLIS : interval;
    set.size = size;
    set.poller = null;
  }
}
