package org.lanspan.share.internal.route;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.share.internal.source.RecordSource;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;

/**
 * Passes the arrivals, announcements and goodbyes of the source link's devices on to the shared
 * names.
 */
record DeviceEvents(
    Scheduler clock,
    ClientLink clients,
    SharedNameTable table,
    AnswerReader reader,
    LoanUpdater updater,
    PendingUpdates pending,
    TypeSurvey survey)
    implements RecordSource.Listener {
  static final int MAX_POINTERS = 64;

  /** A record may be sent until two minutes after it was heard, and then lives for its TTL. */
  private static final long SENT_WITHIN_MILLIS = CachedRecord.CONFIRMED_MILLIS + 2000;

  private static final long MAX_TTL = 86_400;

  @Override
  public void changed(Set<Name> names) {
    for (Name name : names) {
      table.get(name).ifPresent(pending::add);
      table.usersOf(name).forEach(pending::add);
    }
  }

  @Override
  public void heard(List<Record> records, Querier.Occasion occasion) {
    boolean announced = occasion == Querier.Occasion.ANNOUNCEMENT;
    for (Record record : records) {
      if (record instanceof PTRRecord listing && listing.getName().equals(Names.TYPE_LIST)) {
        survey.typeHeard(listing.getTarget());
      }
      PendingUpdates.News news = learn(record, announced).map(pending::newsOf).orElse(null);
      if (news != null) {
        news.heard = true;
        if (announced) {
          news.announced.add(record);
        } else if (occasion == Querier.Occasion.ANSWER_TO_HOST) {
          news.overheard.add(setOf(record));
        }
      }
    }
  }

  @Override
  public void goodbye(Record record) {
    SharedName entry = table.get(ServiceInstance.subjectOf(record)).orElse(null);
    if (entry == null) {
      return;
    }
    // Apple's goodbye carries the type's PTR alone.
    if (DnsSdName.kindOf(record.getName()) == DnsSdName.Kind.SERVICE_TYPE) {
      updater.remove(entry, true);
      return;
    }
    table.removePointer(entry, record.getName());
    if (entry.loan != null) {
      entry.loan.retract(record);
    }
    pending.add(entry);
  }

  /**
   * Admits the record's name to the table if it may be shown. A name that is no service's is
   * admitted only when it is announced or asked for, since a link is full of hosts that answer each
   * other.
   */
  Optional<SharedName> learn(Record record, boolean announced) {
    DnsSdName name = DnsSdName.of(ServiceInstance.subjectOf(record));
    Optional<SharedName> entry = table.get(name.name());
    if (entry.isEmpty() && reader.mayShow(name) && isWorthAdmitting(name, announced)) {
      makeRoom();
      entry = table.admit(name);
    }
    entry.ifPresent(it -> note(it, record));
    return entry;
  }

  private boolean isWorthAdmitting(DnsSdName name, boolean announced) {
    return announced
        || name.isService()
        || clients.wasAskedFor(name.name())
        || !table.usersOf(name.name()).isEmpty();
  }

  private void note(SharedName entry, Record record) {
    long keepMillis = Math.min(record.getTTL(), MAX_TTL) * 1000 + SENT_WITHIN_MILLIS;
    entry.keepUntil = Math.max(entry.keepUntil, clock.now() + keepMillis);
    if (!record.getName().equals(entry.name())) {
      if (entry.pointers.size() == MAX_POINTERS && !entry.pointers.containsKey(record.getName())) {
        table.removePointer(entry, oldestSubtype(entry));
      }
      if (!entry.pointers.containsKey(record.getName())) {
        pending.newsOf(entry).newlyListed = true;
      }
      table.addPointer(entry, record);
    }
  }

  static Question setOf(Record record) {
    return new Question(record.getName(), record.getType());
  }

  private static Name oldestSubtype(SharedName entry) {
    return entry.pointers.keySet().stream()
        .filter(name -> DnsSdName.kindOf(name) == DnsSdName.Kind.SUBTYPE)
        .findFirst()
        .orElseThrow();
  }

  /** The names that a flood has left behind must not keep a new device out for an hour. */
  private void makeRoom() {
    if (table.isNearlyFull() && clock.now() - table.sweptAt > SENT_WITHIN_MILLIS) {
      table.sweptAt = clock.now();
      table.all().stream()
          .filter(entry -> !entry.whole && !pending.holds(entry))
          .filter(entry -> table.usersOf(entry.name()).isEmpty())
          .forEach(entry -> updater.remove(entry, false));
    }
  }
}
