package org.lanspan.mdns.internal.cache;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Family;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.mdns.internal.cache.CacheEntry.State;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Applies goodbyes, cache-flush bits and unanswered queries to the mDNS cache (RFC 6762 §10). */
public record CacheCoherency(Scheduler clock, RecordCache cache) {
  static final long GRACE_MILLIS = 1000;
  public static final long FAILURE_MILLIS = 10_000;

  /** A retransmission comes a second after the query, give or take the network's jitter. */
  private static final long RETRY_MILLIS = 900;

  /** Takes in one response's records, so that their order in it does not matter. */
  public void response(List<Resource> resources, Family family) {
    Map<Question, List<Resource>> sets = new LinkedHashMap<>();
    List<Record> typeGoodbyes = new ArrayList<>();
    List<Resource> denials = new ArrayList<>();
    for (Resource resource : resources) {
      Record record = resource.record();
      if (record.getTTL() == 0 && record.getName().equals(Names.TYPE_LIST)) {
        typeGoodbyes.add(record);
      } else if (record.getTTL() == 0) {
        goodbye(record);
      } else if (record.getType() == Type.NSEC) {
        denials.add(resource);
      } else {
        Question key = new Question(record.getName(), record.getType());
        sets.computeIfAbsent(key, k -> new ArrayList<>()).add(resource);
      }
    }
    sets.forEach((key, members) -> storeSet(key.name(), key.type(), members, family));
    for (Resource denial : denials) {
      if (isCredible((NSECRecord) denial.record())) {
        storeSet(denial.record().getName(), Type.NSEC, List.of(denial), family);
      }
    }
    // One host's goodbye to a type says nothing of the other hosts that offer it.
    typeGoodbyes.stream().filter(record -> !namesLiveType(record)).forEach(this::goodbye);
  }

  /** Another host asked, and every answer that it did not list should now be heard (§10.5). */
  public void expectAnswers(Question question, Set<CacheEntry> listed, Family family) {
    long now = clock.now();
    for (CacheEntry entry : cache.index.set(question.name(), question.type())) {
      boolean expected =
          entry.isLive()
              && entry.type != Type.NSEC
              && (entry.families & bit(family)) != 0
              && now - entry.heardAt > GRACE_MILLIS // Its owner may not repeat it sooner (§6).
              && !listed.contains(entry);
      if (expected && now - entry.missedAt > FAILURE_MILLIS) {
        entry.missedAt = now;
      } else if (expected && now - entry.missedAt >= RETRY_MILLIS) {
        // Its owner may only be asleep, so it is kept, to be asked for when it is wanted.
        cache.unconfirmWithin(entry, FAILURE_MILLIS);
      }
    }
  }

  private void storeSet(Name name, int type, List<Resource> members, Family family) {
    boolean unique = isUnique(name, type, members.stream().anyMatch(Resource::cacheFlush));
    boolean inUse = unique && cache.index.set(name, type).stream().anyMatch(cache::isUsed);
    if (unique) {
      flushOthers(name, type, members);
    }
    for (Resource member : members) {
      store(member.record(), unique, inUse, family);
    }
    for (CacheEntry denial : List.copyOf(cache.index.set(name, Type.NSEC))) {
      if (type != Type.NSEC && !denial.lists(type)) {
        cache.remove(denial);
      }
    }
  }

  private void flushOthers(Name name, int type, List<Resource> members) {
    Set<CacheEntry> others = new HashSet<>(cache.index.set(name, type));
    members.forEach(member -> others.remove(cache.index.find(member.record())));
    for (CacheEntry other : others) {
      if (describesInstance(type) || type == Type.NSEC) {
        cache.remove(other);
      } else if (clock.now() - other.heardAt > GRACE_MILLIS) {
        cache.endWithin(other, GRACE_MILLIS, State.LEAVING);
      }
    }
  }

  private void store(Record record, boolean unique, boolean inUse, Family family) {
    byte[] data = Rdata.of(record);
    CacheEntry entry = cache.index.find(record.getName(), record.getType(), data);
    boolean rescues = entry == null || !entry.isLive();
    if (entry == null) {
      entry = new CacheEntry(cache.index.shared(record.getName()), record, data);
      if (!cache.admit(entry, inUse)) {
        return;
      }
    } else if (entry.lifetimeMillis() != record.getTTL() * 1000
        || (rescues && !Arrays.equals(entry.data, data))) {
      // The second is a service that came back with other letter case.
      entry.adopt(record, data);
      cache.noteChange(entry);
    }
    entry.unique = unique;
    entry.families = (byte) (entry.families | bit(family));
    cache.heard(entry);
    if (rescues) {
      partsNamedBy(record).stream()
          .filter(part -> part.state == State.FOLLOWING)
          .forEach(cache::restore);
    }
  }

  private void goodbye(Record record) {
    CacheEntry entry = cache.index.find(record);
    if (entry != null) {
      cache.endWithin(entry, GRACE_MILLIS, State.WITHDRAWN);
    }
    // Apple's goodbye carries the PTR alone.
    for (CacheEntry part : partsNamedBy(record)) {
      boolean ending = part.state == State.WITHDRAWN || part.state == State.LEAVING;
      cache.endWithin(part, GRACE_MILLIS, ending ? part.state : State.FOLLOWING);
    }
  }

  private List<CacheEntry> partsNamedBy(Record record) {
    return record instanceof PTRRecord pointer
            && DnsSdName.kindOf(pointer.getName()) == DnsSdName.Kind.SERVICE_TYPE
            && pointer.getTarget().subdomain(pointer.getName())
        ? cache.index.partsOf(pointer.getTarget())
        : List.of();
  }

  private boolean namesLiveType(Record record) {
    return record instanceof PTRRecord pointer
        && cache.index.set(pointer.getTarget(), Type.PTR).stream().anyMatch(CacheEntry::isLive);
  }

  /**
   * python-zeroconf lists the types that are missing instead of those that exist. Such an NSEC
   * gives itself away by denying a record that is there, or an instance's SRV.
   */
  private boolean isCredible(NSECRecord denial) {
    DnsSdName owner = DnsSdName.of(denial.getName());
    if (owner.hasServiceType() && !owner.isDeviceInfo() && !denial.hasType(Type.SRV)) {
      return false;
    }
    return cache.index.set(denial.getName(), Type.ANY).stream()
        .allMatch(e -> e.type == Type.NSEC || !e.isLive() || denial.hasType(e.type));
  }

  /** Whether an instance has just one such record, whatever its cache-flush bit says. */
  private static boolean describesInstance(int type) {
    return type == Type.SRV || type == Type.TXT;
  }

  /** Whether one host owns the set. Devices get the bit wrong in both directions. */
  private static boolean isUnique(Name name, int type, boolean cacheFlush) {
    if (type == Type.PTR) {
      return cacheFlush && DnsSdName.kindOf(name) == DnsSdName.Kind.REVERSE;
    }
    return cacheFlush || describesInstance(type) || type == Type.NSEC;
  }

  private static int bit(Family family) {
    return family == Family.IPV4 ? 1 : 2;
  }
}
