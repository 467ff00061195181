package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.mdns.internal.cache.Cache;
import org.lanspan.mdns.internal.cache.Coherency;
import org.lanspan.mdns.internal.cache.Entry;
import org.lanspan.mdns.internal.cache.Entry.Standing;
import org.lanspan.wire.Names;
import org.xbill.DNS.Type;

/** Reconfirms records (RFC 6762 §10.4). */
final class Doubts {
  private final Map<Entry, Cancellable> inquiries = new HashMap<>();
  private final Cache cache;
  private final Questions questions;

  Doubts(Cache cache, Questions questions) {
    this.cache = cache;
    this.questions = questions;
  }

  void reconfirm(Entry entry, InetAddress client) {
    if (!entry.isLive()) {
      return;
    }
    questions
        .ask(new Question(entry.name, entry.type), client, new Countdown(entry))
        .ifPresent(
            inquiry -> {
              entry.standing = Standing.DOUBTED;
              inquiries.put(entry, inquiry);
            });
  }

  void settled(Entry entry) {
    Cancellable inquiry = inquiries.remove(entry);
    if (inquiry != null) {
      inquiry.cancel();
    }
  }

  /**
   * Takes a type off the list of types when its last instance has left. There may be instances that
   * were never cached, so while a client watches the list the link is asked first.
   */
  void expired(Entry entry) {
    if (entry.type != Type.PTR
        || DnsSdName.kindOf(entry.name) != DnsSdName.Kind.SERVICE_TYPE
        || !cache.index.set(entry.name, Type.PTR).isEmpty()) {
      return;
    }
    Entry listing = cache.index.find(Names.TYPE_LIST, Type.PTR, entry.name.toWireCanonical());
    if (listing != null) {
      questions
          .watcherOf(listing)
          .ifPresentOrElse(client -> reconfirm(listing, client), () -> cache.remove(listing));
    }
  }

  /** Counts from the second query, so that a lack of budget never costs a record its place. */
  private final class Countdown implements Runnable {
    private final Entry entry;
    private int queries;

    Countdown(Entry entry) {
      this.entry = entry;
    }

    @Override
    public void run() {
      if (++queries == 2) {
        long left = Coherency.FAILURE_MILLIS - OpenQuestion.FIRST_INTERVAL_MILLIS;
        cache.endWithin(entry, left, Standing.DOUBTED);
      }
    }
  }
}
