package org.lanspan.mdns.internal.lender;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.lanspan.api.mdns.Loan.Standing;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Chooses which source link's records are answered for one shared name, and answers only while no
 * other host on this link uses the name.
 */
final class LentName {
  final Name name;
  final NameConflictCheck check;
  final PendingGoodbyes goodbyes;
  private final LinkLender lender;

  /** The first is the one that may be answered for. */
  final List<NameLoan> loans = new ArrayList<>(1);

  LentName(LinkLender lender, Name name) {
    this.lender = lender;
    this.name = name;
    this.check = new NameConflictCheck(lender, this);
    this.goodbyes = new PendingGoodbyes(lender.clock);
  }

  boolean isContested() {
    return loans.stream().anyMatch(loan -> loan.standing() == Standing.CONTESTED);
  }

  void remove(NameLoan loan) {
    loans.remove(loan);
    updateStandings();
  }

  /**
   * A loan's device is there, or is wanted. Whoever has the name instead is asked.
   *
   * @param delayMillis how long a holder on the link is given to answer unasked
   */
  void claim(NameLoan loan, long delayMillis) {
    check.recheck(delayMillis);
    if (loan.hasRecords() && loans.indexOf(loan) > 0) {
      loans.get(0).challenge();
    }
  }

  /** Lets another loan answer in this one's place: at best, one that has records. */
  void concede(NameLoan loan) {
    if (loans.indexOf(loan) == 0) {
      promoteNext();
      if (loans.indexOf(loan) > 0) {
        loan.dropRecords();
      }
      updateStandings();
    }
  }

  /** Another host has used the name. */
  void taken(List<Record> theirs) {
    check.taken(theirs);
    updateStandings();
  }

  /** Packets to and from the link may have been lost. */
  void restart() {
    check.reset();
    goodbyes.repeatRecent();
    for (NameLoan loan : loans) {
      loan.announceAnew();
      if (loan.hasRecords()) {
        check.recheck(0);
      }
    }
    updateStandings();
  }

  /** Gives each loan its standing, and sends the goodbyes that may go. */
  void updateStandings() {
    if (!loans.isEmpty()
        && loans.get(0).isEmpty()
        && loans.stream().anyMatch(NameLoan::hasRecords)) {
      promoteNext();
    }
    if (goodbyes.areWaiting() || loans.stream().anyMatch(NameLoan::hasRecords)) {
      check.start();
    }
    if (check.isTaken()) {
      goodbyes.clear(); // They would hit the holder's records.
      loans.forEach(loan -> loan.yieldTo(check.holdersRecords()));
    } else if (!loans.isEmpty()) {
      NameLoan first = loans.get(0);
      loans.subList(1, loans.size()).forEach(loan -> loan.yieldTo(first.lastRecords()));
      first.become(check.isFree() ? Standing.SPEAKING : Standing.PENDING);
    }
    if (check.isFree()) {
      goodbyes.send(lender.announcer);
    }
    if (loans.isEmpty() && !goodbyes.areWaiting()) {
      check.stop();
      lender.unused(this);
    }
  }

  private void promoteNext() {
    loans.stream()
        .skip(1)
        .filter(loan -> !loan.lastRecords().isEmpty())
        .max(Comparator.comparing(NameLoan::hasRecords))
        .ifPresent(next -> Collections.swap(loans, 0, loans.indexOf(next)));
  }
}
