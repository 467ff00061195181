package org.lanspan.proxy.internal.oneshot;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.proxy.internal.link.VisibilityFilter;
import org.lanspan.proxy.internal.querying.CacheReader;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.proxy.internal.translate.RecordTranslator;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Builds the answer and additional sections of one unicast DNS response from cached mDNS records.
 */
public final class AnswerBuilder {
  /** About what the largest message has room for. */
  public static final int MAX_ADDITIONALS = 2048;

  private record Translated(Record local, Record given) {}

  private final CacheReader reader;
  private final VisibilityFilter filter;
  private final RecordTranslator translator;
  private final long now;

  private final List<Record> additionals = new ArrayList<>();
  private final Set<Name> hosts = new HashSet<>();
  private long sameUntil = Long.MAX_VALUE;

  AnswerBuilder(
      CacheReader reader, VisibilityFilter filter, RecordTranslator translator, long now) {
    this.reader = reader;
    this.filter = filter;
    this.translator = translator;
    this.now = now;
  }

  /** The answer section. The first item's owner is shown as it was asked. */
  List<Record> records(List<CandidateRecord> usable, Name asked) {
    Name first = usable.get(0).record().getName();
    long ttl = ttl(usable);
    List<Record> records = new ArrayList<>(usable.size());
    for (CandidateRecord item : usable) {
      Record local = item.record();
      Optional<Record> translated =
          (local.getName().equals(first)
                  ? Optional.of(asked)
                  : translator.hostOrService(local.getName()))
              .flatMap(owner -> translator.record(local, owner, ttl));
      if (translated.isPresent()) {
        records.add(translated.get());
        addAdditionals(local, translated.get());
      }
    }
    return List.copyOf(records);
  }

  /** An NSEC that speaks of this one name, and has its own bit set (RFC 8766 §5.5.3). */
  List<Record> nsec(List<CandidateRecord> usable, Name asked) {
    int[] types =
        IntStream.concat(
                usable.stream().mapToInt(item -> item.record().getType()), IntStream.of(Type.NSEC))
            .toArray();
    Name next = Names.successor(asked);
    return List.of(new NSECRecord(asked, DClass.IN, ttl(usable), next, types));
  }

  List<Record> additionals() {
    return List.copyOf(additionals);
  }

  /** Until when every TTL given would be the same. */
  long sameUntil() {
    return sameUntil;
  }

  /** RFC 6763 §12, one service after another so that a short message resolves some in full. */
  private void addAdditionals(Record local, Record given) {
    if (additionals.size() >= MAX_ADDITIONALS) {
      return;
    }
    if (local instanceof SRVRecord srv) {
      Name host = srv.getTarget();
      if (hosts.add(host)) {
        Name owner = ((SRVRecord) given).getTarget();
        add(filter.addressesOf(host, Type.A), owner);
        add(filter.addressesOf(host, Type.AAAA), owner);
      }
    } else if (local instanceof PTRRecord ptr && DnsSdName.of(ptr.getName()).isBrowseName()) {
      Name instance = ptr.getTarget();
      Name owner = ((PTRRecord) given).getTarget();
      List<CandidateRecord> srvs = filter.srvsOf(instance);
      List<Translated> targets = add(only(srvs, CandidateRecord::usable), owner);
      add(only(reader.set(instance, Type.TXT), txt -> txt.confirmed() || !srvs.isEmpty()), owner);
      targets.forEach(srv -> addAdditionals(srv.local(), srv.given()));
    }
  }

  private static List<CandidateRecord> only(
      List<CandidateRecord> items, Predicate<CandidateRecord> wanted) {
    List<CandidateRecord> kept = new ArrayList<>(items);
    kept.removeIf(wanted.negate());
    return kept;
  }

  private List<Translated> add(List<CandidateRecord> usable, Name owner) {
    if (usable.isEmpty() || additionals.size() + usable.size() > MAX_ADDITIONALS) {
      return List.of();
    }
    long ttl = ttl(usable);
    List<Translated> added = new ArrayList<>(usable.size());
    for (CandidateRecord item : usable) {
      Optional<Record> given = translator.record(item.record(), owner, ttl);
      if (given.isPresent()) {
        additionals.add(given.get());
        added.add(new Translated(item.record(), given.get()));
      }
    }
    return added;
  }

  /** One TTL for a whole set (RFC 2181 §5.2), which outlasts none of it by a second or more. */
  private long ttl(List<CandidateRecord> items) {
    long expiry = reader.graceEndsAt();
    for (CandidateRecord item : items) {
      expiry = Math.min(expiry, item.expiresAt());
    }
    long ttl =
        Math.max(1, (Math.min(expiry, now + RecordTranslator.MAX_TTL * 1000) - now + 999) / 1000);
    sameUntil = Math.min(sameUntil, expiry - (ttl - 1) * 1000);
    return ttl;
  }
}
