package org.lanspan.mdns.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Loan.Standing;
import org.lanspan.api.mdns.Querier.Inquiry;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Whether a name may be lent on a link. It is asked for with a plain query, since a probe could win
 * a tie-break against a device. Once it is clear, a device that wants it has to probe, and is
 * heard.
 */
final class Custody {
  /** Time for a delayed answer, and for a prober's next packet (RFC 6762 §6.3, §8.1). */
  static final long CHECK_MILLIS = 400;

  /** How long a holder is taken to be there after it was last heard. */
  static final long TAKEN_MILLIS = 120_000;

  /** Time for a device that has left both links to leave the other one's cache. */
  private static final long VACANCY_MILLIS = 2000;

  private static final long RETRY_MILLIS = 1000;

  private static final InetAddress ASKER = InetAddress.getLoopbackAddress();

  private enum State {
    UNCHECKED,
    CHECKING,
    CLEAR,
    TAKEN
  }

  final Name name;
  private final LinkLender lender;
  private final List<NameLoan> loans = new ArrayList<>(1);
  private final List<Cancellable> pending = new ArrayList<>(0);
  private State state = State.UNCHECKED;
  private List<Record> holdersRecords = List.of();
  private long takenUntil;

  Custody(LinkLender lender, Name name) {
    this.lender = lender;
    this.name = name;
  }

  boolean isIdle() {
    return loans.isEmpty();
  }

  boolean isClear() {
    return state == State.CLEAR;
  }

  boolean isTaken() {
    return state == State.TAKEN && lender.clock.now() < takenUntil;
  }

  void add(NameLoan loan) {
    loans.add(loan);
  }

  /** Gives a loan that has records its standing. */
  void admit(NameLoan loan) {
    if (state == State.UNCHECKED) {
      check();
    }
    if (state == State.TAKEN) {
      loan.yieldTo(holdersRecords);
    } else if (loans.indexOf(loan) > 0) {
      loan.yieldTo(loans.get(0).lastRecords());
    } else if (state == State.CLEAR) {
      loan.become(Standing.SPEAKING);
    }
  }

  void remove(NameLoan loan) {
    loans.remove(loan);
    if (loans.isEmpty()) {
      stop();
      lender.idle(this);
    } else if (state == State.CLEAR) {
      loans.get(0).become(Standing.SPEAKING);
    }
  }

  /** Another host has used the name. */
  void taken(List<Record> theirs) {
    stop();
    state = State.TAKEN;
    holdersRecords = theirs;
    takenUntil = lender.clock.now() + TAKEN_MILLIS;
    loans.forEach(loan -> loan.yieldTo(theirs));
    if (loans.isEmpty()) {
      lender.idle(this);
    }
  }

  /** Another host has said goodbye to a record of the name. */
  void vacated() {
    if (state == State.TAKEN && pending.isEmpty()) {
      pending.add(lender.clock.after(VACANCY_MILLIS, this::checkAgain));
    }
  }

  void recheck() {
    if (state == State.TAKEN && !isTaken()) {
      checkAgain();
    }
  }

  /** Probes may have been missed. */
  void restart() {
    loans.stream()
        .filter(loan -> loan.standing() == Standing.SPEAKING)
        .forEach(loan -> loan.become(Standing.PENDING));
    checkAgain();
  }

  void close() {
    List.copyOf(loans).forEach(NameLoan::cancel);
  }

  private void check() {
    List<Record> theirs = lender.localRecords(name);
    if (theirs.isEmpty()) {
      ask();
    } else {
      taken(theirs);
    }
  }

  /** What is cached may be a dead holder's, and would keep the question from going out. */
  private void checkAgain() {
    if (lender.isClaimed(name)) {
      check();
    } else {
      lender.localRecords(name).forEach(record -> lender.querier.reconfirm(record, ASKER));
      ask();
    }
  }

  /** Not by ANY, to which python-zeroconf gives no address. */
  private void ask() {
    stop();
    state = State.CHECKING;
    List<Integer> types =
        DnsSdName.of(name).hasServiceType() ? List.of(Type.SRV) : List.of(Type.A, Type.AAAA);
    List<Inquiry> unsent = new ArrayList<>();
    for (int type : types) {
      Optional<Inquiry> inquiry =
          lender.querier.ask(new Question(name, type), ASKER, () -> sent(unsent));
      if (inquiry.isEmpty()) {
        stop();
        pending.add(lender.clock.after(RETRY_MILLIS, this::checkAgain));
        return;
      }
      unsent.add(inquiry.get());
      pending.add(inquiry.get());
    }
  }

  /** The time runs from the last question, so that a lack of budget never clears a name. */
  private void sent(List<Inquiry> unsent) {
    if (!unsent.isEmpty()) {
      unsent.remove(0);
      if (unsent.isEmpty()) {
        stop();
        pending.add(lender.clock.after(CHECK_MILLIS, this::clear));
      }
    }
  }

  private void clear() {
    pending.clear();
    state = State.CLEAR;
    holdersRecords = List.of();
    loans.get(0).become(Standing.SPEAKING);
  }

  private void stop() {
    pending.forEach(Cancellable::cancel);
    pending.clear();
  }
}
