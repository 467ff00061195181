package org.lanspan.mdns.internal.responder;

import java.net.InetAddress;
import java.util.List;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.mdns.internal.responder.TsrOptions.Relation;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Takes one unique name through mDNS probing, announcing and conflict (RFC 6762 §8, §9). */
final class NameClaim extends DeadlineQueue.Item implements Claim {
  private static final int PROBES = 3;
  private static final long PROBE_GAP_MILLIS = 250;
  private static final long DEFERRAL_MILLIS = 1000;

  /** How long a reflector may go on repeating what we no longer say. */
  private static final long ECHO_MILLIS = 10_000;

  private enum Phase {
    PROBING,
    HELD,
    ENDED
  }

  private final NameClaims claims;
  private final Listener listener;
  private final PublishedRecords publication;
  private Holding holding;
  private Phase phase = Phase.PROBING;
  private boolean published;
  private int probes;

  /** Whether a probe has left. What comes before that is no answer to it (§8.1). */
  private boolean listening;

  private List<Record> former = List.of();
  private long formerUntil = Scheduler.NEVER;

  NameClaim(NameClaims claims, Holding holding, Listener listener, PublishedRecords publication) {
    this.claims = claims;
    this.holding = holding;
    this.listener = listener;
    this.publication = publication;
  }

  @Override
  public void publish(Holding next) {
    if (!next.name().equals(holding.name())) {
      throw new IllegalArgumentException("a claim cannot change its name");
    }
    if (!next.records().containsAll(holding.records())) {
      former = holding.records();
      formerUntil = claims.clock.now() + ECHO_MILLIS;
    } else if (claims.clock.now() >= formerUntil) {
      former = List.of();
    }
    holding = next;
    published = true;
    if (phase == Phase.HELD) {
      publishRecords();
    }
  }

  @Override
  public void cancel() {
    if (phase != Phase.ENDED) {
      publication.withdraw();
      end();
    }
  }

  Holding holding() {
    return holding;
  }

  /** Whether somebody waits for the outcome. */
  boolean isAwaited() {
    return !published;
  }

  boolean hasProbed() {
    return probes > 0;
  }

  boolean isHeld() {
    return phase == Phase.HELD;
  }

  void probeFrom(long start) {
    phase = Phase.PROBING;
    probes = 0;
    listening = false;
    publication.mute();
    claims.prober.remove(this);
    claims.deadlines.plan(this, start);
  }

  void probeLeft(boolean inEveryFamily) {
    listening = true;
    if (inEveryFamily) {
      probes++;
      claims.deadlines.plan(this, claims.clock.now() + PROBE_GAP_MILLIS);
    }
  }

  void due() {
    if (probes < PROBES) {
      claims.prober.add(this);
      return;
    }
    phase = Phase.HELD;
    if (published) {
      publishRecords();
    }
    listener.won();
  }

  /** Judges a response's records of this name. Returns whether they are another device's. */
  boolean heardResponse(List<Record> theirs, TsrOptions tsr, InetAddress source) {
    Relation relation = relation(tsr);
    if (relation == Relation.NEWER) {
      yieldTo(source);
      return true;
    }
    // A goodbye claims nothing, and an NSEC only repeats what the other records say.
    List<Record> claimed =
        theirs.stream().filter(each -> each.getTTL() > 0 && each.getType() != Type.NSEC).toList();
    if (claimed.isEmpty() || isOurs(claimed, relation)) {
      return false;
    }
    if (phase == Phase.HELD) {
      claims.noteConflict();
      probeFrom(claims.nextStart());
    } else if (listening) {
      claims.noteConflict();
      end();
      listener.lost(source);
    }
    return true;
  }

  /** Judges a probe's records of this name. Returns whether to answer it. */
  boolean heardProbe(List<Record> theirs, TsrOptions tsr, InetAddress source) {
    Relation relation = relation(tsr);
    if (relation == Relation.NEWER) {
      yieldTo(source);
      return false;
    }
    if (isOurs(theirs, relation)) {
      return relation == Relation.OLDER; // The answer tells the other proxy that it is stale.
    }
    if (phase == Phase.PROBING && ProbeTieBreak.compare(holding.records(), theirs) < 0) {
      probeFrom(claims.clock.now() + DEFERRAL_MILLIS);
    }
    return true;
  }

  /** Reflectors drop the TSR option and split packets, so any part of our own records is ours. */
  private boolean isOurs(List<Record> theirs, Relation relation) {
    if (relation != Relation.UNKNOWN) {
      return relation != Relation.OTHER_KEY;
    }
    List<Record> echoes = claims.clock.now() < formerUntil ? former : List.of();
    return theirs.stream()
        .allMatch(record -> holding.records().contains(record) || echoes.contains(record));
  }

  private Relation relation(TsrOptions tsr) {
    return tsr.relation(holding.name(), holding.origin().orElse(null));
  }

  private void publishRecords() {
    publication.update(holding.records(), holding.shared(), holding.origin().orElse(null));
  }

  private void yieldTo(InetAddress proxy) {
    end();
    listener.superseded(proxy);
  }

  private void end() {
    phase = Phase.ENDED;
    publication.mute();
    claims.remove(this);
  }
}
