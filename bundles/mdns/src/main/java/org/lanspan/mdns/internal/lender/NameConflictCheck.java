package org.lanspan.mdns.internal.lender;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.mdns.internal.querier.NameChallenge;
import org.xbill.DNS.Record;

/**
 * Finds out whether another host on the link uses a name, before that name is shared onto it. It
 * asks with a plain query, since a probe could win a tie-break against a device. Once the name is
 * free, a device that wants it has to probe, and is heard.
 */
final class NameConflictCheck {
  /** Time for the holder to answer a client's question by itself, also through a reflector. */
  static final long HOLDER_ANSWER_MILLIS = 300;

  /** A holder that was heard this lately is there, and may not repeat itself (RFC 6762 §6). */
  static final long JUST_HEARD_MILLIS = 1000;

  /** Time for a device that has left both links to leave the other one's cache. */
  private static final long VACANCY_MILLIS = 2000;

  private enum State {
    UNCHECKED,
    CHECKING,
    FREE,
    TAKEN
  }

  private final LinkLender lender;
  private final LentName lent;
  private State state = State.UNCHECKED;
  private List<Record> holdersRecords = List.of();
  private long holderHeardAt = Scheduler.NEVER;
  private @Nullable Cancellable pending;

  NameConflictCheck(LinkLender lender, LentName lent) {
    this.lender = lender;
    this.lent = lent;
  }

  boolean isFree() {
    return state == State.FREE;
  }

  boolean isTaken() {
    return state == State.TAKEN;
  }

  List<Record> holdersRecords() {
    return holdersRecords;
  }

  /** Begins, unless it has. */
  void start() {
    if (state != State.UNCHECKED) {
      return;
    }
    holdersRecords = lender.localRecords(lent.name);
    state = holdersRecords.isEmpty() ? State.CHECKING : State.TAKEN;
    holderHeardAt = lender.lastHeardAt(lent.name);
    if (isTaken()) {
      recheck(0);
    } else {
      ask(1);
    }
  }

  /** Another host has used the name. */
  void taken(List<Record> theirs) {
    stop();
    state = State.TAKEN;
    holdersRecords = theirs;
    holderHeardAt = lender.clock.now();
  }

  /** Another host has said goodbye to a record of the name. */
  void vacated() {
    holderHeardAt = Scheduler.NEVER;
    recheck(VACANCY_MILLIS);
  }

  /** Asks the holder after that long, unless it has just been heard or is heard meanwhile. */
  void recheck(long delayMillis) {
    if (isTaken() && pending == null && lender.clock.now() - holderHeardAt > JUST_HEARD_MILLIS) {
      pending = lender.clock.after(delayMillis, this::askHolder);
    }
  }

  /** Probes may have been missed. A holder may still be there, and is asked. */
  void reset() {
    stop();
    holderHeardAt = Scheduler.NEVER;
    state = isTaken() ? State.TAKEN : State.UNCHECKED;
  }

  void stop() {
    if (pending != null) {
      pending.cancel();
      pending = null;
    }
  }

  private void askHolder() {
    pending = null;
    if (!lender.isClaimed(lent.name)) {
      // Saying what the holder says, as a reflector does, can make nobody rename itself.
      boolean heardLately = lender.clock.now() - holderHeardAt < CachedRecord.CONFIRMED_MILLIS;
      ask(heardLately && lent.isContested() ? NameChallenge.THOROUGH : 1);
    }
  }

  private void ask(int queries) {
    pending = lender.querier.challenge(lent.name, queries, this::free);
  }

  private void free() {
    pending = null;
    state = State.FREE;
    holdersRecords = List.of();
    lent.updateStandings();
  }
}
