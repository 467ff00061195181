package org.lanspan.mdns.internal.cache;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.mdns.internal.cache.CacheEntry.State;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Caches one link's mDNS records within a memory limit, and times their refresh and expiry. */
public final class RecordCache {
  private static final int REFRESH_POINTS = 4;

  /** A set larger than this is a list or a flood, and gains no room at the cost of used records. */
  private static final int SMALL_SET = 8;

  private static final int MAX_EVICTION_TRIES = 64;

  /** Up to this size it grows even while memory is short. */
  public static final int FLOOR_BYTES = 128 * 1024;

  /** Is asked which records are wanted, and is told what becomes of them. */
  public interface Listener {
    /** Whether an open question has this record for an answer. */
    boolean watches(CacheEntry entry);

    /** A watched record is near its end, and needs a query unless one went out since then. */
    void refresh(CacheEntry entry, long since);

    /** A doubted record was heard again, or is gone. */
    void doubtEnded(CacheEntry entry);

    /** A record's time is over, and it is gone. */
    void expired(CacheEntry entry);

    void changed(Set<Name> names);
  }

  public final RecordIndex index = new RecordIndex();
  private final CacheEntryQueue unused = new CacheEntryQueue();
  private final CacheEntryQueue used = new CacheEntryQueue();
  private final DeadlineQueue<CacheEntry> deadlines;
  private final Scheduler clock;
  private final MemoryBudget memory;
  private final RandomGenerator random;
  private final Listener listener;
  private Set<Name> changed = new HashSet<>();
  private long maxBytes;
  private long evictions;
  private long refused;

  public RecordCache(
      Scheduler clock,
      MemoryBudget memory,
      RandomGenerator random,
      Listener listener,
      long maxBytes) {
    this.clock = clock;
    this.memory = memory;
    this.random = random;
    this.listener = listener;
    this.maxBytes = maxBytes;
    this.deadlines = new DeadlineQueue<>(clock, this::due, this::reportChanges);
  }

  public List<CachedRecord> lookup(Name name, int type) {
    List<CacheEntry> set = index.set(name, type);
    List<CachedRecord> found = new ArrayList<>(set.size());
    for (int i = 0; i < set.size(); i++) {
      CacheEntry entry = set.get(i);
      if (entry.type != Type.NSEC) {
        markUsed(entry);
        found.add(entry);
      }
    }
    return found;
  }

  public Optional<CachedRecord> find(Record record) {
    CacheEntry entry = index.find(record);
    if (entry != null) {
      markUsed(entry);
    }
    return Optional.ofNullable(entry);
  }

  public boolean denies(Name name, int type) {
    List<CacheEntry> denial = index.set(name, Type.NSEC);
    if (denial.isEmpty() || !denial.get(0).isConfirmed() || type == Type.ANY || type == Type.NSEC) {
      return false;
    }
    markUsed(denial.get(0));
    return !denial.get(0).lists(type) && index.set(name, type).isEmpty();
  }

  /** Whether asking could bring nothing more (RFC 6762 §5.2). */
  public boolean isComplete(Name name, int type) {
    boolean complete = false;
    for (CacheEntry entry : index.set(name, type)) {
      if (entry.state == State.DOUBTED || entry.wantedAgain || !entry.unique) {
        return false;
      }
      complete |= entry.isLive() && entry.isConfirmed();
    }
    return complete || (denies(name, type) && !index.set(name, Type.NSEC).get(0).wantedAgain);
  }

  /** A question has opened: its answers count as used, and are refreshed from now on. */
  public void watch(Name name, int type) {
    for (CacheEntry entry : index.set(name, type)) {
      markUsed(entry);
      plan(entry);
    }
  }

  /**
   * Adds the entry if room can be made. The caller then calls {@link #heard}.
   *
   * @param succeedsUsed whether it takes the place of a record that clients use
   */
  boolean admit(CacheEntry entry, boolean succeedsUsed) {
    boolean wanted = succeedsUsed || listener.watches(entry);
    boolean urgent = wanted && index.set(entry.name, entry.type).size() < SMALL_SET;
    int cost = RecordIndex.worstCost(entry);
    if (index.bytesOf(entry.name) + cost > maxBytes / 2 || !makeRoom(cost, urgent)) {
      refused++;
      return false;
    }
    index.add(entry);
    unused.add(entry);
    if (wanted) {
      markUsed(entry);
    }
    noteChange(entry);
    return true;
  }

  /** Starts the entry's lifetime anew. */
  void heard(CacheEntry entry) {
    endDoubt(entry);
    if (!entry.isConfirmed()) {
      noteChange(entry);
    }
    entry.heardAt = clock.now();
    entry.confirmedUntil = clock.now() + CachedRecord.CONFIRMED_MILLIS;
    entry.wantedAgain = false;
    entry.missedAt = Scheduler.NEVER;
    entry.refreshes = 0;
    restore(entry);
  }

  /** Takes back an early end. */
  void restore(CacheEntry entry) {
    entry.state = State.LIVE;
    entry.expiresAt = entry.heardAt + entry.lifetimeMillis();
    plan(entry);
  }

  /** Lets the entry live this much longer at most. */
  public void endWithin(CacheEntry entry, long millis, State reason) {
    if (reason != State.DOUBTED) {
      endDoubt(entry);
    }
    entry.state = reason;
    entry.expiresAt = Math.min(entry.expiresAt, clock.now() + millis);
    plan(entry);
  }

  /** Lets the entry count as confirmed this much longer at most. */
  public void unconfirmWithin(CacheEntry entry, long millis) {
    entry.confirmedUntil = Math.min(entry.confirmedUntil, clock.now() + millis);
    plan(entry);
  }

  public void remove(CacheEntry entry) {
    index.remove(entry);
    queueOf(entry).remove(entry);
    deadlines.drop(entry);
    noteChange(entry);
    endDoubt(entry);
  }

  boolean isUsed(CacheEntry entry) {
    return clock.now() - entry.usedAt < LinkAttachment.USE_MILLIS;
  }

  public void clear() {
    index.all().forEach(this::remove);
  }

  public void resize(long bytes) {
    maxBytes = bytes;
    while (index.bytes() > maxBytes) {
      CacheEntry victim = unused.oldest();
      evict(victim != null ? victim : Objects.requireNonNull(used.oldest()));
    }
    reportChanges();
  }

  void noteChange(CacheEntry entry) {
    changed.add(entry.name);
  }

  public void reportChanges() {
    if (!changed.isEmpty()) {
      Set<Name> names = changed;
      changed = new HashSet<>();
      listener.changed(Collections.unmodifiableSet(names));
    }
  }

  public void describe(StatusItem.Builder item) {
    item.counter("cache_evictions", evictions)
        .counter("cache_refusals", refused)
        .gauge("cached_records", index.size())
        .gauge("cache_bytes", index.bytes())
        .gauge("cache_limit_bytes", maxBytes);
  }

  private boolean makeRoom(int cost, boolean urgent) {
    boolean frozen = index.bytes() > FLOOR_BYTES && memory.isShort();
    long limit = frozen ? Math.min(maxBytes, index.bytes()) : maxBytes;
    while (index.bytes() + cost > limit) {
      CacheEntry victim = unused.oldest() != null ? unused.oldest() : leastUsed(urgent);
      if (victim == null) {
        return false;
      }
      evict(victim);
    }
    return true;
  }

  private @Nullable CacheEntry leastUsed(boolean urgent) {
    for (int i = 0; i < MAX_EVICTION_TRIES; i++) {
      CacheEntry entry = used.oldest();
      if (entry == null || (isUsed(entry) && !urgent)) {
        return null;
      }
      if (!listener.watches(entry)) {
        return entry;
      }
      markUsed(entry);
    }
    return null;
  }

  private void evict(CacheEntry entry) {
    evictions++;
    remove(entry);
  }

  private void markUsed(CacheEntry entry) {
    queueOf(entry).remove(entry);
    entry.usedAt = clock.now();
    used.add(entry);
  }

  private CacheEntryQueue queueOf(CacheEntry entry) {
    return entry.usedAt == Scheduler.NEVER ? unused : used;
  }

  private void endDoubt(CacheEntry entry) {
    if (entry.state == State.DOUBTED) {
      listener.doubtEnded(entry);
    }
  }

  private boolean needsRefresh(CacheEntry entry) {
    return entry.isLive() && entry.refreshes < REFRESH_POINTS && listener.watches(entry);
  }

  private void plan(CacheEntry entry) {
    long due = entry.expiresAt;
    if (needsRefresh(entry)) {
      due = refreshPoint(entry) + random.nextLong(refreshSpan(entry) / 50);
    }
    deadlines.plan(entry, entry.isConfirmed() ? Math.min(due, entry.confirmedUntil) : due);
  }

  /** 80, 85, 90 or 95 % of the lifetime (§5.2). */
  private static long refreshPoint(CacheEntry entry) {
    return entry.heardAt + refreshSpan(entry) * (80 + 5 * entry.refreshes) / 100;
  }

  /** A watched unique record is kept confirmed. A PTR is confirmed through its instance's SRV. */
  private static long refreshSpan(CacheEntry entry) {
    return Math.min(
        entry.lifetimeMillis(), entry.unique ? CachedRecord.CONFIRMED_MILLIS : Long.MAX_VALUE);
  }

  private void due(CacheEntry entry) {
    long now = clock.now();
    if (now >= entry.expiresAt) {
      remove(entry);
      listener.expired(entry);
      return;
    }
    if (entry.isConfirmed() && now >= entry.confirmedUntil) {
      entry.confirmedUntil = Scheduler.NEVER;
      noteChange(entry);
    }
    long since = Scheduler.NEVER;
    while (needsRefresh(entry) && refreshPoint(entry) <= now) {
      since = refreshPoint(entry);
      entry.refreshes++;
    }
    plan(entry);
    if (since != Scheduler.NEVER) {
      listener.refresh(entry, since);
    }
  }
}
