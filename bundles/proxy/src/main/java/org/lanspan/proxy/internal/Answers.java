package org.lanspan.proxy.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.lanspan.proxy.internal.Reading.Item;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** Builds the sections of one response from usable records. */
final class Answers {
  /** RFC 8766 §5.5.1. */
  static final long MAX_TTL = 10;

  /** About what the largest message has room for. */
  static final int MAX_ADDITIONALS = 2048;

  private final Reading reading;
  private final Translator translator;
  private final long now;

  private final List<Record> additionals = new ArrayList<>();
  private final Set<Name> hosts = new HashSet<>();
  private long sameUntil = Long.MAX_VALUE;

  Answers(Reading reading, Translator translator, long now) {
    this.reading = reading;
    this.translator = translator;
    this.now = now;
  }

  /** The answer section. The first item's owner is shown as it was asked. */
  List<Record> records(List<Item> usable, Name asked) {
    Name first = usable.get(0).record().getName();
    long ttl = ttl(usable);
    List<Record> records = new ArrayList<>(usable.size());
    for (Item item : usable) {
      Record local = item.record();
      Optional<Record> translated =
          (local.getName().equals(first) ? Optional.of(asked) : translator.byShape(local.getName()))
              .flatMap(owner -> translator.record(local, owner, ttl));
      if (translated.isPresent()) {
        records.add(translated.get());
        addWhatFollows(local);
      }
    }
    return List.copyOf(records);
  }

  /** An NSEC that speaks of this one name, and has its own bit set (RFC 8766 §5.5.3). */
  List<Record> nsec(List<Item> usable, Name asked) {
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
  private void addWhatFollows(Record local) {
    if (additionals.size() >= MAX_ADDITIONALS) {
      return;
    }
    if (local instanceof SRVRecord srv) {
      addAddresses(srv.getTarget());
    } else if (local instanceof PTRRecord ptr
        && LinkNames.listsInstances(ptr.getName())
        && LinkNames.isLocal(ptr.getTarget())) {
      Name instance = ptr.getTarget();
      Optional<Name> owner = translator.service(instance);
      List<Item> targets = add(instance, Type.SRV, owner);
      add(instance, Type.TXT, owner);
      targets.forEach(srv -> addWhatFollows(srv.record()));
    }
  }

  private void addAddresses(Name host) {
    if (LinkNames.isLocal(host) && hosts.add(host)) {
      Optional<Name> owner = translator.host(host);
      add(host, Type.A, owner);
      add(host, Type.AAAA, owner);
    }
  }

  private List<Item> add(Name name, int type, Optional<Name> owner) {
    List<Item> usable = reading.set(name, type);
    usable.removeIf(item -> !item.usable());
    if (additionals.size() + usable.size() > MAX_ADDITIONALS) {
      return List.of();
    }
    long ttl = ttl(usable);
    for (Item item : usable) {
      owner.flatMap(to -> translator.record(item.record(), to, ttl)).ifPresent(additionals::add);
    }
    return usable;
  }

  /** One TTL for a whole set (RFC 2181 §5.2), which outlasts none of it by a second or more. */
  private long ttl(List<Item> items) {
    long expiry = Long.MAX_VALUE;
    for (Item item : items) {
      expiry = Math.min(expiry, item.expiresAt());
    }
    long ttl = Math.max(1, (Math.min(expiry, now + MAX_TTL * 1000) - now + 999) / 1000);
    sameUntil = Math.min(sameUntil, expiry - (ttl - 1) * 1000);
    return ttl;
  }
}
