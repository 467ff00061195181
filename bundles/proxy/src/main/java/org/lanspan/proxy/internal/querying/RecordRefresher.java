package org.lanspan.proxy.internal.querying;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.proxy.internal.cache.CacheNotifier;
import org.lanspan.proxy.internal.cache.WithdrawnRecords;
import org.lanspan.wire.DeadlineTimer;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Asks the link again for the records that clients use, before they expire or are two minutes old.
 * A device may be asleep, so one that is silent is asked every second, and its records are offered
 * until 25 s after they lapse.
 */
public final class RecordRefresher implements CacheNotifier.Listener {
  public static final int MAX_SETS = 4096;
  public static final int MAX_SETS_IF_MEMORY_IS_SHORT = 512;
  public static final long GRACE_MILLIS = 25_000;

  /** Queries go out on whole seconds, so that they share packets. */
  private static final long TICK_MILLIS = 1000;

  private static final long LEAD_MILLIS = 20_000;

  /** A device that has answered at once this often in a row is asked no sooner than it must be. */
  private static final int PROMPT_REPLIES = 4;

  private static final long PROMPT_LEAD_MILLIS = 200;
  private static final int QUERIES_BEFORE_PLAIN = 15;

  /** Records heard within this time of each other are one set (RFC 6762 §10.2). */
  private static final long FLUSH_MILLIS = 1000;

  /**
   * A record that is being asked for.
   *
   * @param lapsesAt when it expires or ceases to be confirmed by age
   * @param vouched whether it lives by an SRV, so that only its TTL is running out
   */
  record Awaited(long heardAt, long lapsesAt, boolean unique, boolean vouched) {
    long offeredUntil() {
      return tickBefore(lapsesAt + GRACE_MILLIS);
    }
  }

  private final BackgroundQueries background;
  private final Scheduler clock;
  private final MemoryBudget memory;
  private final Map<Name, List<UsedSet>> byName = new HashMap<>();
  private final Set<UsedSet> asking = new LinkedHashSet<>();
  private final DeadlineTimer timer;
  private int size;
  private long notRefreshed;

  RecordRefresher(BackgroundQueries background, MemoryBudget memory) {
    this.background = background;
    this.clock = background.clock;
    this.memory = memory;
    this.timer = new DeadlineTimer(clock, this::tick);
    background.cache.add(this);
  }

  /**
   * Keeps the set confirmed for as long as the interest lasts, if there is room.
   *
   * @param unvouched whether the client is offered a PTR of it that no other record vouches for
   */
  ClientInterest use(Question question, boolean unvouched, InetAddress client) {
    for (UsedSet set : byName.getOrDefault(question.name(), List.of())) {
      if (set.question.type() == question.type()) {
        if (unvouched && !set.offersUnvouched) {
          set.offersUnvouched = true;
          set.dueAt = nextTick();
          timer.ringBy(set.dueAt);
        }
        return set.interest;
      }
    }
    if (size >= MAX_SETS || (size >= MAX_SETS_IF_MEMORY_IS_SHORT && memory.isShort())) {
      notRefreshed++;
      return new ClientInterest();
    }
    UsedSet set = new UsedSet(question, client);
    set.offersUnvouched = unvouched;
    byName.computeIfAbsent(question.name(), name -> new ArrayList<>(2)).add(set);
    size++;
    timer.ringBy(nextTick());
    return set.interest;
  }

  /** How often a set found no room. */
  public long notRefreshed() {
    return notRefreshed;
  }

  /** The records of the name and type that are offered while they are asked for. */
  Map<Record, Awaited> awaited(Name name, int type) {
    Map<Record, Awaited> found = Map.of();
    if (!asking.isEmpty()) {
      for (UsedSet set : byName.getOrDefault(name, List.of())) {
        if (!set.awaited.isEmpty() && (type == Type.ANY || type == set.question.type())) {
          found = new LinkedHashMap<>(found);
          found.putAll(set.awaited);
        }
      }
    }
    return found;
  }

  @Override
  public void changed(Set<Name> names) {
    Querier querier = background.cache.querier();
    for (Name name : names) {
      for (UsedSet set : byName.getOrDefault(name, List.of())) {
        if (querier != null) {
          set.compareWith(querier);
          timer.ringBy(set.dueAt);
        }
      }
    }
  }

  @Override
  public void withdrawn(WithdrawnRecords withdrawals) {
    for (UsedSet set : asking) {
      if (set.awaited.keySet().removeIf(withdrawals::include)) {
        background.cache.recordsChanged(Set.of(set.question.name()));
      }
    }
  }

  @Override
  public void restart() {
    asking.forEach(set -> set.query.cancel());
    asking.clear();
    byName.clear();
    size = 0;
    timer.cancel();
  }

  private void tick() {
    Querier querier = background.cache.querier();
    if (querier == null) {
      return;
    }
    long startedAt = clock.now();
    long next = DeadlineTimer.NONE;
    for (Iterator<List<UsedSet>> names = byName.values().iterator(); names.hasNext(); ) {
      List<UsedSet> sets = names.next();
      size -= sets.size();
      sets.removeIf(set -> set.dueAt <= clock.now() && !set.askIfDue(querier));
      size += sets.size();
      for (UsedSet set : sets) {
        next = Math.min(next, set.dueAt);
      }
      if (sets.isEmpty()) {
        names.remove();
      }
    }
    if (asking.stream().anyMatch(set -> set.lastQueryAt >= startedAt)) {
      background.gathered.askEarly(querier);
    }
    timer.ringBy(next);
  }

  private long nextTick() {
    return tickBefore(clock.now()) + TICK_MILLIS;
  }

  private static long tickBefore(long time) {
    return time - Math.floorMod(time, TICK_MILLIS);
  }

  private boolean isVouchedFor(Querier querier, PTRRecord ptr) {
    Name target = ptr.getTarget();
    return ptr.getName().equals(Names.TYPE_LIST)
        ? !querier.lookup(target, Type.PTR).isEmpty()
        : querier.lookup(target, Type.SRV).stream()
                .anyMatch(it -> it.confirmedUntil() > clock.now())
            || !awaited(target, Type.SRV).isEmpty();
  }

  /** The records of one name and type that a client uses. */
  private final class UsedSet {
    final Question question;
    final InetAddress client;
    final ClientInterest interest = new ClientInterest();
    final SingleQuery query = new SingleQuery(clock);
    Map<Record, Awaited> awaited = Map.of();
    boolean offersUnvouched;
    long dueAt = nextTick();
    long lastQueryAt = Scheduler.NEVER;
    private long shortestLife;
    private long firstQueryAt;
    private int ticks;
    private int queries;
    private int promptReplies;

    UsedSet(Question question, InetAddress client) {
      this.question = question;
      this.client = client;
    }

    /** Asks for what is due. False once nobody cares. */
    boolean askIfDue(Querier querier) {
      compareWith(querier);
      if (!interest.lastsSince(clock.now() - pollMillis())) {
        if (asking.remove(this)) {
          query.cancel();
          background.cache.recordsChanged(Set.of(question.name()));
        }
        return false;
      }
      ticks += awaited.isEmpty() ? 0 : 1;
      if (ticks > 0 && isQueryDue()) {
        awaited.keySet().forEach(querier::doubt);
        query.send(querier, question, client);
        lastQueryAt = clock.now();
        firstQueryAt = queries++ == 0 ? lastQueryAt : firstQueryAt;
        if (queries >= QUERIES_BEFORE_PLAIN) {
          background.plainBrowses.askFor(querier, question.name(), client);
        }
      }
      return true;
    }

    /** How long a poll counts. One poll must not have a short TTL refreshed over and over. */
    private long pollMillis() {
      if (ticks > 0 || shortestLife >= CachedRecord.CONFIRMED_MILLIS) {
        return ClientInterest.POLL_MILLIS;
      }
      return Math.min(
          ClientInterest.POLL_MILLIS, interest.isRepeated() ? shortestLife : shortestLife / 4);
    }

    /** A record that others have asked for in vain, long before it lapses, gets a back-off. */
    private boolean isQueryDue() {
      long now = clock.now();
      if (queries == 0) {
        // The answer for an SRV mostly brings its host's addresses, so those wait a tick for it.
        return ticks > 1 || (question.type() != Type.A && question.type() != Type.AAAA);
      }
      return now - lastQueryAt > lastQueryAt - firstQueryAt
          || awaited.values().stream().anyMatch(it -> it.lapsesAt() - now <= LEAD_MILLIS);
    }

    /** Works out which records are to be asked for now, and when to look next. */
    void compareWith(Querier querier) {
      long now = clock.now();
      Map<Record, Awaited> next = new LinkedHashMap<>(awaited);
      long newestUnique = Scheduler.NEVER;
      dueAt = tickBefore(now + CachedRecord.CONFIRMED_MILLIS);
      shortestLife = CachedRecord.CONFIRMED_MILLIS;
      for (CachedRecord cached : querier.lookup(question.name(), question.type())) {
        Record record = cached.record();
        boolean vouched =
            record instanceof PTRRecord ptr
                && CacheReader.mayBeVouchedFor(ptr)
                && (!offersUnvouched || isVouchedFor(querier, ptr));
        long life =
            Math.min(
                record.getTTL() * 1000, vouched ? Long.MAX_VALUE : CachedRecord.CONFIRMED_MILLIS);
        long lead =
            promptReplies >= PROMPT_REPLIES ? PROMPT_LEAD_MILLIS : Math.min(LEAD_MILLIS, life / 6);
        Awaited entry =
            new Awaited(cached.heardAt(), cached.heardAt() + life, cached.unique(), vouched);
        long askAt = tickBefore(entry.lapsesAt() - lead);
        if (now < askAt && (vouched || now < cached.confirmedUntil())) {
          if (!next.isEmpty()) {
            next.remove(record);
          }
          dueAt = Math.min(dueAt, askAt);
        } else if (now < entry.offeredUntil()) {
          next.put(record, entry);
        }
        shortestLife = Math.min(shortestLife, life);
        newestUnique = cached.unique() ? Math.max(newestUnique, cached.heardAt()) : newestUnique;
      }
      if (!next.isEmpty()) {
        boolean denied = querier.denies(question.name(), question.type());
        dropFrom(next, denied ? Long.MAX_VALUE : newestUnique - FLUSH_MILLIS);
      }
      await(next);
    }

    /** Drops what has been silent too long, and what its owner has replaced or denied since. */
    private void dropFrom(Map<Record, Awaited> records, long replacedAt) {
      for (var entries = records.entrySet().iterator(); entries.hasNext(); ) {
        Map.Entry<Record, Awaited> entry = entries.next();
        Record record = entry.getKey();
        boolean silent = entry.getValue().offeredUntil() <= clock.now();
        if (silent || entry.getValue().heardAt() < replacedAt) {
          entries.remove();
          if (awaited.containsKey(record)) {
            background.cache.recordsChanged(Set.of(question.name()));
          }
        }
        if (silent) {
          background.followUps.noteSilent(question);
        }
        if (silent && record instanceof PTRRecord ptr) {
          int type = ptr.getName().equals(Names.TYPE_LIST) ? Type.PTR : Type.SRV;
          background.followUps.noteSilent(new Question(ptr.getTarget(), type));
        }
      }
    }

    private void await(Map<Record, Awaited> records) {
      if (!records.isEmpty()) {
        awaited = records;
        asking.add(this);
        dueAt = nextTick();
        return;
      }
      awaited = Map.of();
      asking.remove(this);
      query.cancel();
      if (ticks > 0) {
        ticks = 0;
        promptReplies = queries <= 1 ? Math.min(promptReplies + 1, PROMPT_REPLIES) : 0;
        queries = 0;
      }
    }
  }
}
