package org.lanspan.share.internal.route;

import java.util.List;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Loan.Standing;
import org.lanspan.share.internal.source.RecordSource;

/**
 * Asks the source link whether a device has moved when its shared name is claimed elsewhere, and
 * withholds a service until its host's name is free.
 */
record NameConflicts(Scheduler clock, RecordSource source, SharedNameTable table) {
  /** Time for a device that has moved to fall silent here, and to offer its services there. */
  static final long HOST_CONFLICT_MILLIS = 4000;

  /** Longer than the source link is asked for a name that is claimed elsewhere. */
  private static final long CHALLENGE_MILLIS = 4000;

  /** The name is claimed on another link, so its device may have moved. It is asked. */
  void challenge(SharedName entry) {
    if (clock.now() - entry.challengedAt >= CHALLENGE_MILLIS) {
      entry.challengedAt = clock.now();
      entry.challenge.cancel();
      source
          .searches()
          .ifPresent(it -> entry.challenge = it.challenge(entry.name(), () -> concede(entry)));
    }
  }

  /** Withholds the answer until a client that is given it can be given its host's records too. */
  void awaitHosts(SharedName entry, NameAnswer answer) {
    if (answer.hosts.isEmpty()) {
      return;
    }
    List<Standing> standings =
        answer.hosts.stream()
            .filter(name -> !name.equals(entry.name()))
            .map(name -> table.get(name).map(SharedName::standing).orElse(Standing.PENDING))
            .toList();
    boolean contested = standings.contains(Standing.CONTESTED);
    answer.withheld |= contested || standings.contains(Standing.PENDING);
    if (contested && !entry.isSilent()) {
      hostContested(entry, answer);
    } else {
      entry.hostContestedSince = Scheduler.NEVER;
      entry.withdrawnForHost = false;
    }
  }

  /** Its SRV would send clients to the device that has the host's name on their link. */
  private void hostContested(SharedName entry, NameAnswer answer) {
    if (entry.hostContestedSince == Scheduler.NEVER) {
      entry.hostContestedSince = clock.now();
    }
    if (!entry.withdrawnForHost
        && answer.hasCome(entry.hostContestedSince + HOST_CONFLICT_MILLIS)
        && entry.loan != null) {
      entry.withdrawnForHost = true;
      entry.loan.concede();
      entry.loan.checkName(); // A host on both links may offer the service on both.
      entry.loan.withdraw();
    }
  }

  private static void concede(SharedName entry) {
    entry.challengedAt = Scheduler.NEVER;
    if (entry.loan != null) {
      entry.loan.concede();
    }
  }
}
