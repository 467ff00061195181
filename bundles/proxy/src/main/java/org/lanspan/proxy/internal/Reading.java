package org.lanspan.proxy.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.net.Addresses;
import org.lanspan.proxy.internal.Verdict.Need;
import org.lanspan.proxy.internal.Verdict.Undecided;
import org.lanspan.proxy.internal.Verdict.Unusable;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * One look at the cache through a client's eyes. An SRV is usable if its host has a usable address,
 * and a browsing PTR if its instance has a usable SRV (RFC 8766 §5.5.2).
 */
final class Reading {
  private static final int MAX_ALIASES = 4;
  private static final List<Integer> ADDRESS_TYPES = List.of(Type.A, Type.AAAA);

  /** A cached record and what it is worth. */
  record Item(Record record, long expiresAt, boolean unique, Verdict verdict) {
    boolean usable() {
      return verdict instanceof Verdict.Usable;
    }
  }

  private final Querier querier;
  private final Reach reach;
  private final Set<Name> consulted = new HashSet<>();

  Reading(Querier querier, Reach reach) {
    this.querier = querier;
    this.reach = reach;
  }

  /** The names whose records, or the lack of them, this reading rests on. */
  Set<Name> consulted() {
    return consulted;
  }

  /** The records of the name and type. */
  List<Item> set(Name name, int type) {
    consulted.add(name);
    List<Item> items = new ArrayList<>();
    for (CachedRecord cached : querier.lookup(name, type)) {
      Record record = cached.record();
      if (LinkNames.isProxied(record.getType())) {
        items.add(new Item(record, cached.expiresAt(), cached.unique(), judge(record)));
      }
    }
    return items;
  }

  /** The set, or else the alias that stands in its place. */
  List<Item> setOrAlias(Name name, int type) {
    List<Item> items = set(name, type);
    return items.isEmpty() && type != Type.CNAME && type != Type.ANY
        ? set(name, Type.CNAME)
        : items;
  }

  /** Any aliases in order, then the set that they lead to if it is cached (RFC 1034 §4.3.2). */
  List<Item> followed(Name name, int type) {
    List<Item> chain = new ArrayList<>();
    Name owner = name;
    while (true) {
      List<Item> items = setOrAlias(owner, type);
      if (type == Type.CNAME
          || type == Type.ANY
          || items.isEmpty()
          || !(items.get(0).record() instanceof CNAMERecord alias)) {
        chain.addAll(items);
        return chain;
      }
      chain.add(items.get(0));
      Name target = alias.getTarget();
      if (chain.size() == MAX_ALIASES
          || !LinkNames.isLocal(target)
          || chain.stream().anyMatch(item -> item.record().getName().equals(target))) {
        return chain;
      }
      owner = target;
    }
  }

  boolean denies(Name name, int type) {
    consulted.add(name);
    return querier.denies(name, type);
  }

  private Verdict judge(Record record) {
    if (reach == Reach.EVERYTHING) {
      return Verdict.USABLE;
    }
    if (record instanceof SRVRecord srv && LinkNames.isLocal(srv.getTarget())) {
      return judgeHost(srv);
    }
    if (record instanceof PTRRecord ptr
        && LinkNames.listsInstances(ptr.getName())
        && LinkNames.isLocal(ptr.getTarget())) {
      return judgeInstance(ptr);
    }
    return ADDRESS_TYPES.contains(record.getType()) ? judgeAddress(record) : Verdict.USABLE;
  }

  private Verdict judgeAddress(Record record) {
    InetAddress address = Addresses.of(Rdata.of(record));
    Optional<String> objection = reach.objection(address, querier.linkState().prefixes());
    return objection.isEmpty()
        ? Verdict.USABLE
        : new Unusable(
            Names.text(record.getName()) + " has only " + objection.get() + " addresses");
  }

  private Verdict judgeHost(SRVRecord srv) {
    Name host = srv.getTarget();
    List<Integer> unheard = new ArrayList<>();
    String reason = null;
    for (int type : ADDRESS_TYPES) {
      boolean heard = false;
      for (Item item : followed(srv.getTarget(), type)) {
        if (item.record() instanceof CNAMERecord alias) {
          host = alias.getTarget();
        } else if (item.verdict() instanceof Unusable unusable) {
          heard = true;
          reason = unusable.reason();
        } else {
          return Verdict.USABLE;
        }
      }
      if (!LinkNames.isLocal(host)) {
        return Verdict.USABLE;
      }
      if (!heard && !denies(host, type)) {
        unheard.add(type);
      }
    }
    boolean blind = reason == null;
    String cause = reason != null ? reason : "no address of " + Names.text(host) + " was heard";
    return unheard.isEmpty()
        ? new Unusable(cause)
        : new Undecided(new Need(host, List.copyOf(unheard), blind), srv, cause);
  }

  private Verdict judgeInstance(PTRRecord ptr) {
    Name instance = ptr.getTarget();
    Verdict best = null;
    for (Item srv : set(instance, Type.SRV)) {
      if (srv.usable()) {
        return Verdict.USABLE;
      }
      best = best instanceof Undecided ? best : srv.verdict();
    }
    if (best != null) {
      return best;
    }
    String reason = "no SRV of " + Names.text(instance) + " was heard";
    return denies(instance, Type.SRV)
        ? new Unusable(reason)
        : new Undecided(new Need(instance, List.of(Type.SRV), true), ptr, reason);
  }
}
