package org.lanspan.share.internal.route;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * The state of one {@code .local} name that is shared from one link to another. It is kept for as
 * long as a client may hold its records.
 */
final class SharedName {
  final DnsSdName parsed;

  /** The PTRs to it that have been heard, by their owners: its type and its subtypes. */
  final Map<Name, Record> pointers = new LinkedHashMap<>(2);

  /** The names that go with it: its host, that host's aliases, and its device-info names. */
  List<Name> uses = List.of();

  /** The service as it was last shown, which stays known while its records lapse. */
  @Nullable ServiceInstance service;

  /** A host's address records as they were last shown. */
  List<Record> addresses = List.of();

  /** It has one once there has been something to say. */
  @Nullable Loan loan;

  /** Whether its loan has all that a client would ask for. */
  boolean whole;

  /** Whether it ever had. */
  boolean wasWhole;

  /** When it began to wait for a TXT or an SRV that may not exist, or NEVER. */
  long waitingSince = Scheduler.NEVER;

  /** When its host's name was found to be another device's on the clients' link, or NEVER. */
  long hostContestedSince = Scheduler.NEVER;

  /** Whether it has been withdrawn for that reason. */
  boolean withdrawnForHost;

  /** What its device has told others, and the clients' link may not have been told since. */
  Set<Question> overheard = Set.of();

  long overheardAt;

  /** When it was last searched for with no client asking. */
  long searchedUnaskedAt = Scheduler.NEVER;

  long keepUntil = Scheduler.NEVER;
  Cancellable timer = Cancellable.DONE;
  Cancellable challenge = Cancellable.DONE;
  long challengedAt = Scheduler.NEVER;
  int bytes;

  SharedName(DnsSdName parsed) {
    this.parsed = parsed;
  }

  Name name() {
    return parsed.name();
  }

  void overhear(List<Question> sets, long now) {
    overheard =
        Stream.concat(sets.stream(), overheard.stream())
            .distinct()
            .limit(DeviceEvents.MAX_POINTERS)
            .collect(Collectors.toUnmodifiableSet());
    overheardAt = now;
  }

  Loan.Standing standing() {
    return loan == null ? Loan.Standing.PENDING : loan.standing();
  }

  /** Whether somebody else answers for the name on the clients' link. */
  boolean isSilent() {
    return standing() == Loan.Standing.YIELDED || standing() == Loan.Standing.CONTESTED;
  }
}
