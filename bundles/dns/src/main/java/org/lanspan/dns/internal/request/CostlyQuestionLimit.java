package org.lanspan.dns.internal.request;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.zone.Query;

/**
 * Limits the DNS questions that are slow to answer to half of the event loop's time, in equal parts
 * for the subnets that ask. A long list costs as much as a thousand short answers, so no count of
 * requests would do.
 */
public final class CostlyQuestionLimit {
  static final long COSTLY_MILLIS = 2;
  static final int MAX_REMEMBERED = 256;

  /** How far a subnet may run ahead of its part. */
  static final long BURST_MILLIS = 1000;

  private final Scheduler clock;

  /** A cheap answer does not clear a question: the policy may show that client less. */
  private final Set<Question> costly = new LinkedHashSet<>();

  private final Map<Prefix, Long> chargedUntil = new HashMap<>();
  private long refused;

  public CostlyQuestionLimit(Scheduler clock) {
    this.clock = clock;
  }

  /** Runs the work, unless the question has been costly and the subnet has had its part. */
  boolean attempt(Query query, Runnable work) {
    Question asked = new Question(query.name(), query.type());
    long start = clock.now();
    if (costly.contains(asked)
        && chargedUntil.getOrDefault(subnet(query), start) > start + BURST_MILLIS) {
      refused++;
      return false;
    }
    work.run();
    long took = clock.now() - start;
    if (took >= COSTLY_MILLIS) {
      remember(asked);
      chargedUntil.values().removeIf(until -> until <= start);
      long from = chargedUntil.computeIfAbsent(subnet(query), fresh -> start);
      chargedUntil.put(subnet(query), from + 2 * took * chargedUntil.size());
    }
    return true;
  }

  public long refused() {
    return refused;
  }

  private void remember(Question asked) {
    costly.remove(asked);
    costly.add(asked);
    if (costly.size() > MAX_REMEMBERED) {
      costly.remove(costly.iterator().next());
    }
  }

  private static Prefix subnet(Query query) {
    return Prefix.around(query.client().address());
  }
}
