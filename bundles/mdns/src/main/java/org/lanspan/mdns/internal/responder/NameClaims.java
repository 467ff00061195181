package org.lanspan.mdns.internal.responder;

import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.status.StatusItem;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Holds the unique names that this responder claims on a link, shows each the packets that may
 * conflict with it, and paces their probes (RFC 6762 §8.1).
 */
public final class NameClaims {
  public static final int CONFLICT_LIMIT = 15;

  private static final long CONFLICT_WINDOW_MILLIS = 10_000;
  private static final long HOLD_OFF_MILLIS = 5000;
  private static final long START_SPREAD_MILLIS = 250;

  final Scheduler clock;
  final DeadlineQueue<NameClaim> deadlines;
  final ProbeSender prober;
  private final Map<Name, NameClaim> byName = new LinkedHashMap<>();
  private final Deque<Long> recentConflicts = new ArrayDeque<>();
  private final RandomGenerator random;
  private final LinkAttachment link;
  private long start = Scheduler.NEVER;
  private long conflicts;

  public NameClaims(Scheduler clock, RandomGenerator random, LinkAttachment link) {
    this.clock = clock;
    this.random = random;
    this.link = link;
    this.deadlines = new DeadlineQueue<>(clock, NameClaim::due, () -> {});
    this.prober = new ProbeSender(clock, link);
  }

  public Claim add(Holding holding, Claim.Listener listener, PublishedRecords publication) {
    NameClaim claim = new NameClaim(this, holding, listener, publication);
    if (byName.putIfAbsent(holding.name(), claim) != null) {
      throw new IllegalStateException(Names.text(holding.name()) + " is already claimed");
    }
    link.hold();
    claim.probeFrom(nextStart());
    return claim;
  }

  public Optional<Holding> holding(Name name) {
    return Optional.ofNullable(byName.get(name)).map(NameClaim::holding);
  }

  void remove(NameClaim claim) {
    byName.remove(claim.holding().name());
    deadlines.drop(claim);
    prober.remove(claim);
    link.release();
  }

  /** Returns the names on which the response says nothing but our own records, or stale ones. */
  public Set<Name> heardResponse(List<Resource> resources, TsrOptions tsr, InetAddress source) {
    return showToClaims(resources, (claim, theirs) -> claim.heardResponse(theirs, tsr, source));
  }

  /** Returns the probed names that need no answer. */
  public Set<Name> heardProbe(List<Resource> proposed, TsrOptions tsr, InetAddress source) {
    return showToClaims(proposed, (claim, theirs) -> claim.heardProbe(theirs, tsr, source));
  }

  /** When a probe that is wanted now begins. Those wanted together share their packets. */
  long nextStart() {
    long now = clock.now();
    if (recentConflicts.size() == CONFLICT_LIMIT
        && now - recentConflicts.getFirst() < CONFLICT_WINDOW_MILLIS) {
      return now + HOLD_OFF_MILLIS;
    }
    if (start < now) {
      start = now + random.nextLong(START_SPREAD_MILLIS + 1);
    }
    return start;
  }

  void noteConflict() {
    conflicts++;
    recentConflicts.addLast(clock.now());
    if (recentConflicts.size() > CONFLICT_LIMIT) {
      recentConflicts.removeFirst();
    }
  }

  public void probeAll() {
    byName.values().forEach(claim -> claim.probeFrom(nextStart()));
  }

  public void close() {
    List.copyOf(byName.values()).forEach(NameClaim::cancel);
    deadlines.close();
  }

  public void describe(StatusItem.Builder item) {
    long held = byName.values().stream().filter(NameClaim::isHeld).count();
    item.counter("name_conflicts", conflicts)
        .gauge("held_names", held)
        .gauge("probing_names", byName.size() - held);
  }

  /** Shows each claim the records of its name, and returns the names for which it says false. */
  private Set<Name> showToClaims(
      List<Resource> resources, BiPredicate<NameClaim, List<Record>> handler) {
    Map<Name, List<Record>> theirs = new LinkedHashMap<>();
    for (Resource resource : resources) {
      Record record = resource.record();
      if (byName.containsKey(record.getName())) {
        theirs.computeIfAbsent(record.getName(), name -> new ArrayList<>()).add(record);
      }
    }
    Set<Name> dismissed = new HashSet<>();
    theirs.forEach(
        (name, records) -> {
          NameClaim claim = byName.get(name); // A listener may have ended it since.
          if (claim != null && !handler.test(claim, records)) {
            dismissed.add(name);
          }
        });
    return dismissed;
  }
}
