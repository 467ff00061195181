package org.lanspan.share.internal.route;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.mdns.Loan.Standing;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.share.internal.source.RecordSource;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Hands each shared name's current records to the mDNS responder of the clients' link, and decides
 * when a goodbye is due. What merely lapses ends in silence: a goodbye is for the device's goodbye,
 * a replaced record or a changed rule.
 */
record LoanUpdater(
    Scheduler clock,
    RecordSource source,
    Lender lender,
    SharedNameTable table,
    AnswerReader reader,
    NameConflicts conflicts,
    PendingUpdates pending) {
  /** An overheard record is passed on this long before it ceases to be confirmed. */
  private static final long REFRESH_LEAD_MILLIS = 2000;

  /** Says goodbye to the services that the rules now hide, lapsed ones included. */
  void rulesChanged() {
    for (SharedName entry : table.all()) {
      if (entry.service != null && reader.hides(entry.service)) {
        remove(entry, true);
      }
    }
    table.all().forEach(pending::add);
  }

  void update(SharedName entry) {
    if (!table.holds(entry)) {
      return;
    } else if (!reader.mayShow(entry.parsed)) {
      remove(entry, true);
      return;
    }
    NameAnswer answer = reader.read(entry);
    if (answer.uses != null) {
      release(table.setUses(entry, answer.uses), true);
    }
    if (answer.hidden) {
      hide(entry);
    } else if (table.charge(entry, answer.records)) {
      admitUsedNames(entry, answer);
      conflicts.awaitHosts(entry, answer);
      updateLoan(entry, answer);
    } else {
      remove(entry, false);
      return;
    }
    planNext(entry, answer);
  }

  /** Ends the name's loan, and those of the names that were visible only through it. */
  void remove(SharedName entry, boolean goodbye) {
    if (table.holds(entry)) {
      entry.timer.cancel();
      endLoan(entry, goodbye);
      release(table.remove(entry), goodbye);
      table.usersOf(entry.name()).forEach(pending::add);
    }
  }

  private void admitUsedNames(SharedName entry, NameAnswer answer) {
    for (Name name : entry.uses) {
      boolean there = answer.hosts.contains(name) || source.knows(name, Type.TXT);
      if (there && table.get(name).isEmpty() && reader.mayShow(DnsSdName.of(name))) {
        table.admit(DnsSdName.of(name)).ifPresent(pending::add);
      }
    }
  }

  private void release(List<Name> names, boolean goodbye) {
    for (SharedName unused : names.stream().flatMap(it -> table.get(it).stream()).toList()) {
      if (!reader.mayShow(unused.parsed)) {
        remove(unused, goodbye);
      } else if (table.usersOf(unused.name()).isEmpty()) {
        pending.add(unused);
      }
    }
  }

  private void updateLoan(SharedName entry, NameAnswer answer) {
    entry.whole = answer.whole;
    if (entry.loan == null) {
      if (answer.records.isEmpty()) {
        return;
      }
      entry.loan =
          lender.lend(entry.name(), () -> standingChanged(entry), () -> conflicts.challenge(entry));
    }
    Loan loan = entry.loan;
    // An address that has given way to one of no use, as when DHCP fails, must not stay in caches.
    entry.addresses.stream()
        .filter(old -> answer.unusableTypes.contains(old.getType()))
        .forEach(loan::retract);
    if (loan.standing() == Standing.PENDING) {
      loan.withhold(answer.records, answer.shared);
      if (loan.standing() == Standing.PENDING) {
        return;
      }
      // The name was known to be free, and its services need not wait for the callback.
      table.usersOf(entry.name()).forEach(pending::add);
    }
    if (answer.withheld) {
      loan.withhold(answer.records, answer.shared);
    } else {
      loan.update(answer.records, answer.shared);
    }
    List<Record> addresses =
        answer.records.stream()
            .filter(it -> it.getType() == Type.A || it.getType() == Type.AAAA)
            .toList();
    entry.addresses = addresses.isEmpty() ? entry.addresses : addresses;
  }

  private void standingChanged(SharedName entry) {
    if (entry.standing() == Standing.CONTESTED) {
      conflicts.challenge(entry);
    }
    for (SharedName affected :
        Stream.concat(Stream.of(entry), table.usersOf(entry.name()).stream()).toList()) {
      pending.newsOf(affected).freed |= entry.standing() == Standing.SPEAKING;
    }
  }

  /** It is kept, so that it is not searched for again and again. */
  private void hide(SharedName entry) {
    endLoan(entry, true);
    entry.whole = true;
    release(entry.uses.stream().filter(name -> !name.equals(entry.name())).toList(), true);
  }

  private static void endLoan(SharedName entry, boolean goodbye) {
    entry.challenge.cancel();
    entry.service = null;
    if (entry.loan != null) {
      if (goodbye) {
        entry.loan.withdraw();
      }
      entry.loan.cancel();
      entry.loan = null;
    }
  }

  /** Passes on what was overheard, forgets the name when its time is over, or sets its timer. */
  private void planNext(SharedName entry, NameAnswer answer) {
    long confirmedUntil =
        Stream.of(answer.records, entry.pointers.values(), answer.hostAddresses)
            .flatMap(Collection::stream)
            .mapToLong(source::confirmedUntil)
            .filter(time -> !answer.hasCome(time))
            .reduce(Long.MAX_VALUE, Math::min);
    if (!entry.overheard.isEmpty()
        && (answer.records.isEmpty() || answer.hasCome(confirmedUntil - REFRESH_LEAD_MILLIS))) {
      passOnOverheard(entry, answer, confirmedUntil);
    }
    entry.timer.cancel();
    if (answer.records.isEmpty()
        && table.usersOf(entry.name()).stream().allMatch(entry::equals)
        && answer.hasCome(entry.keepUntil)) {
      remove(entry, false);
    } else if (answer.lookAgainAt != Long.MAX_VALUE) {
      entry.timer = clock.after(answer.lookAgainAt - clock.now(), () -> pending.add(entry));
    }
  }

  /**
   * On a flat link a client would have renewed what it overheard. It asks again by itself for what
   * ends while we still answer for it. The rest is sent once, as late as it is confirmed.
   */
  private static void passOnOverheard(SharedName entry, NameAnswer answer, long confirmedUntil) {
    long lastsLongerThan = confirmedUntil + REFRESH_LEAD_MILLIS - entry.overheardAt;
    if (entry.loan != null) {
      entry.loan.refresh(
          Stream.concat(answer.shared.stream(), answer.records.stream())
              .filter(it -> entry.overheard.contains(DeviceEvents.setOf(it)))
              .filter(it -> it.getTTL() * 1000 > lastsLongerThan)
              .toList(),
          entry.overheardAt);
    }
    entry.overheard = Set.of();
  }
}
