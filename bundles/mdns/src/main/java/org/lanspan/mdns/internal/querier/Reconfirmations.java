package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.mdns.internal.cache.CacheCoherency;
import org.lanspan.mdns.internal.cache.CacheEntry;
import org.lanspan.mdns.internal.cache.CacheEntry.State;
import org.lanspan.mdns.internal.cache.RecordCache;
import org.lanspan.mdns.internal.querier.OpenQuestion.Mode;
import org.lanspan.wire.Names;
import org.xbill.DNS.Type;

/**
 * Queries for cached records that a client doubts, and has them flushed if nobody answers (RFC 6762
 * §10.4).
 */
final class Reconfirmations {
  private final Map<CacheEntry, Cancellable> inquiries = new HashMap<>();
  private final RecordCache cache;
  private final QuestionSchedule questions;

  Reconfirmations(RecordCache cache, QuestionSchedule questions) {
    this.cache = cache;
    this.questions = questions;
  }

  void reconfirm(CacheEntry entry, InetAddress client) {
    if (!entry.isLive()) {
      return;
    }
    AtomicInteger queries = new AtomicInteger();
    Runnable sent = () -> querySent(entry, queries.incrementAndGet());
    questions
        .ask(new Question(entry.name, entry.type), Mode.ORDINARY, client, sent)
        .ifPresent(
            inquiry -> {
              entry.state = State.DOUBTED;
              inquiries.put(entry, inquiry);
            });
  }

  void doubtEnded(CacheEntry entry) {
    Cancellable inquiry = inquiries.remove(entry);
    if (inquiry != null) {
      inquiry.cancel();
    }
  }

  /**
   * Takes a type off the list of types when its last instance has left. There may be instances that
   * were never cached, so while a client watches the list the link is asked first.
   */
  void expired(CacheEntry entry) {
    if (entry.type != Type.PTR
        || DnsSdName.kindOf(entry.name) != DnsSdName.Kind.SERVICE_TYPE
        || !cache.index.set(entry.name, Type.PTR).isEmpty()) {
      return;
    }
    CacheEntry listing = cache.index.find(Names.TYPE_LIST, Type.PTR, entry.name.toWireCanonical());
    if (listing != null) {
      questions
          .watcherOf(listing)
          .ifPresentOrElse(client -> reconfirm(listing, client), () -> cache.remove(listing));
    }
  }

  /**
   * The time runs from the second query, so that a lack of budget never costs a record its place.
   */
  private void querySent(CacheEntry entry, int count) {
    if (count == 2) {
      long left = CacheCoherency.FAILURE_MILLIS - OpenQuestion.FIRST_INTERVAL_MILLIS;
      cache.endWithin(entry, left, State.DOUBTED);
    }
  }
}
