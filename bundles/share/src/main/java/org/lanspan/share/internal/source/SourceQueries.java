package org.lanspan.share.internal.source;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.wire.Names;
import org.lanspan.wire.RecentKeys;

/**
 * Sends single mDNS queries on the link that is shared from. Those who want one at about the same
 * time share it.
 */
final class SourceQueries {
  /** A client's repeated question and our own repetition of it come this close together. */
  static final long JUST_SENT_MILLIS = 250;

  /** How long a query may wait for the link's budget. */
  private static final long UNSENT_MILLIS = 15_000;

  /** The least time between two queries for one question (RFC 6762 §5.2). */
  private static final long REPEAT_MILLIS = 1000;

  private static final int MAX_REMEMBERED = 512;

  private record Waiting(Cancellable inquiry, Cancellable timer, boolean plain, long since) {}

  private final Scheduler clock;
  private final LinkSource source;
  private final Map<Question, Waiting> waiting = new HashMap<>();
  private final RecentKeys<Question> justSent;
  private final RecentKeys<Question> sentInLastSecond;

  SourceQueries(Scheduler clock, LinkSource source) {
    this.clock = clock;
    this.source = source;
    this.justSent = new RecentKeys<>(clock, JUST_SENT_MILLIS, MAX_REMEMBERED);
    this.sentInLastSecond = new RecentKeys<>(clock, REPEAT_MILLIS, MAX_REMEMBERED);
  }

  boolean wasJustSent(Question question) {
    return justSent.contains(question);
  }

  boolean wasSentInLastSecond(Question question) {
    return sentInLastSecond.contains(question);
  }

  /** Asks even if the cache has the answer. A full link counts the refusal itself. */
  void send(Question question, InetAddress client, boolean plain) {
    Querier querier = source.querier;
    Waiting earlier = waiting.get(question);
    // One that has waited longer may be resting, because its answer was overheard.
    boolean served =
        earlier != null
            && (earlier.plain || !plain)
            && clock.now() - earlier.since <= REPEAT_MILLIS;
    if (querier == null || served) {
      return;
    }
    if (!DnsSdName.of(question.name()).isBrowseName() && !question.name().equals(Names.TYPE_LIST)) {
      querier.lookup(question.name(), question.type()).forEach(it -> querier.doubt(it.record()));
    }
    Runnable sent = () -> sent(question, client, plain);
    (plain ? querier.askPlainly(question, client, sent) : querier.ask(question, client, sent))
        .ifPresent(
            inquiry -> {
              end(question);
              Cancellable timer = clock.after(UNSENT_MILLIS, () -> end(question));
              waiting.put(question, new Waiting(inquiry, timer, plain, clock.now()));
            });
  }

  void clear() {
    List.copyOf(waiting.keySet()).forEach(this::end);
  }

  private void sent(Question question, InetAddress client, boolean plain) {
    justSent.add(question);
    sentInLastSecond.add(question);
    end(question);
    if (plain) {
      // avahi counts queries that list nothing against the copies that it has from us.
      send(question, client, false);
    }
  }

  private void end(Question question) {
    Waiting ended = waiting.remove(question);
    if (ended != null) {
      ended.inquiry.cancel();
      ended.timer.cancel();
    }
  }
}
