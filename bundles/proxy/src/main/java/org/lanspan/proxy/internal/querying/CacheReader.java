package org.lanspan.proxy.internal.querying;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.DnsSdName.Kind;
import org.lanspan.proxy.internal.querying.RecordRefresher.Awaited;
import org.lanspan.wire.Names;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Reads a link's mDNS cache for one answer, giving only records that may be offered: the confirmed
 * ones, those whose service has a confirmed SRV, and those that {@link RecordRefresher} still waits
 * for. It notes what it has read.
 */
public final class CacheReader {
  /** A set that has been read, and the one of the same name that was read before it. */
  private record ReadSet(int type, List<CandidateRecord> items, @Nullable ReadSet earlier) {}

  private static final ReadSet NOTHING = new ReadSet(0, List.of(), null);

  public final Querier querier;
  private final RecordRefresher refresher;
  private final long now;
  private final Map<Name, ReadSet> byName = new HashMap<>();
  private final List<Question> used = new ArrayList<>();
  private final Set<Name> unvouched = new HashSet<>(0);
  private long graceEndsAt = Long.MAX_VALUE;

  CacheReader(Querier querier, RecordRefresher refresher, long now) {
    this.querier = querier;
    this.refresher = refresher;
    this.now = now;
  }

  /** Whether it is an instance's PTR or TXT, or a type's PTR, which live while an SRV does. */
  public static boolean mayBeVouchedFor(Record record) {
    Name owner = record.getName();
    if (record instanceof PTRRecord ptr) {
      return switch (DnsSdName.kindOf(owner)) {
        case TYPE_LIST -> DnsSdName.kindOf(ptr.getTarget()) == Kind.SERVICE_TYPE;
        case SERVICE_TYPE, SUBTYPE -> ptr.getTarget().subdomain(Names.LOCAL);
        default -> false;
      };
    }
    return record.getType() == Type.TXT && DnsSdName.kindOf(owner) == Kind.INSTANCE;
  }

  /** The names whose records, or the lack of them, an answer rests on. */
  public Set<Name> consulted() {
    return byName.keySet();
  }

  public void consult(Name name) {
    byName.putIfAbsent(name, NOTHING);
  }

  /** Has the sets that were used kept confirmed, and hands over the client's interest in each. */
  public void keepConfirmed(InetAddress client, Consumer<ClientInterest> interested) {
    for (Question question : used) {
      interested.accept(refresher.use(question, unvouched.contains(question.name()), client));
    }
  }

  /** The PTR is offered though nothing vouches for it. */
  public void markUnvouched(PTRRecord ptr) {
    unvouched.add(ptr.getName());
  }

  /** When the first of the lapsed records that were read is given up. */
  public long graceEndsAt() {
    return graceEndsAt;
  }

  /** The records of the name and type. */
  public List<CandidateRecord> set(Name name, int type) {
    ReadSet latest = byName.get(name);
    for (ReadSet set = latest; set != null; set = set.earlier()) {
      if (set.type() == type) {
        return set.items();
      }
    }
    List<CandidateRecord> items = read(name, type);
    byName.put(name, new ReadSet(type, items, latest));
    return items;
  }

  /** The same, and the client's answer depends on their being confirmed. */
  public List<CandidateRecord> use(Name name, int type) {
    List<CandidateRecord> items = set(name, type);
    if (!items.isEmpty()) {
      markUsed(name, type);
    }
    return items;
  }

  public void markUsed(Name name, int type) {
    Question last = used.isEmpty() ? null : used.get(used.size() - 1);
    if (last == null || last.type() != type || !last.name().equals(name)) {
      used.add(new Question(name, type));
    }
  }

  /** The set, or else the alias that stands in its place. */
  public List<CandidateRecord> setOrAlias(Name name, int type) {
    List<CandidateRecord> items = set(name, type);
    return items.isEmpty() && type != Type.CNAME && type != Type.ANY
        ? set(name, Type.CNAME)
        : items;
  }

  /** Any aliases in order, then the set that they lead to if it is cached (RFC 1034 §4.3.2). */
  public List<CandidateRecord> followed(Name name, int type) {
    List<CandidateRecord> chain = new ArrayList<>();
    Name owner = name;
    while (true) {
      List<CandidateRecord> items = setOrAlias(owner, type);
      if (type == Type.CNAME
          || type == Type.ANY
          || items.isEmpty()
          || !(items.get(0).record() instanceof CNAMERecord alias)) {
        chain.addAll(items);
        return chain;
      }
      chain.add(items.get(0));
      Name target = alias.getTarget();
      if (chain.size() == Device.MAX_ALIASES
          || !target.subdomain(Names.LOCAL)
          || chain.stream().anyMatch(item -> item.record().getName().equals(target))) {
        return chain;
      }
      owner = target;
    }
  }

  public boolean denies(Name name, int type) {
    consult(name);
    return querier.denies(name, type);
  }

  private List<CandidateRecord> read(Name name, int type) {
    List<CachedRecord> cachedSet = querier.lookup(name, type);
    Map<Record, Awaited> awaited = refresher.awaited(name, type);
    List<CandidateRecord> items = new ArrayList<>(cachedSet.size());
    for (CachedRecord cached : cachedSet) {
      if (!ProxiedQuestions.isProxied(cached.type())) {
        continue;
      }
      Record record = cached.record();
      Awaited wait = awaited.isEmpty() ? null : awaited.remove(record);
      boolean confirmed = cached.confirmedUntil() > now;
      if (!confirmed && wait != null) {
        items.add(lapsed(record, wait));
      } else if (confirmed || mayBeVouchedFor(record)) {
        items.add(
            new CandidateRecord(
                record, cached.expiresAt(), cached.unique(), confirmed, RecordVerdict.USABLE));
      } else {
        querier.doubt(record); // It is no known answer until it is heard again.
      }
    }
    if (!awaited.isEmpty()) {
      awaited.forEach((record, wait) -> items.add(lapsed(record, wait)));
    }
    return items;
  }

  private CandidateRecord lapsed(Record record, Awaited wait) {
    graceEndsAt = Math.min(graceEndsAt, wait.offeredUntil());
    long expiresAt = Math.min(wait.offeredUntil(), now + record.getTTL() * 1000);
    return new CandidateRecord(
        record, expiresAt, wait.unique(), !wait.vouched(), RecordVerdict.USABLE);
  }
}
