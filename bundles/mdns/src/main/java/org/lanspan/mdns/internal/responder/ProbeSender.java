package org.lanspan.mdns.internal.responder;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.mdns.internal.link.SendPermitRequest;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Packs the mDNS probes that are due into the packets that the rate limiter grants. */
final class ProbeSender {
  private final Set<NameClaim> awaited = new LinkedHashSet<>();

  /** These go before the fresh ones, so that in a long queue the first names are won early. */
  private final Set<NameClaim> begun = new LinkedHashSet<>();

  private final Set<NameClaim> fresh = new LinkedHashSet<>();
  private final List<Set<NameClaim>> queues = List.of(awaited, begun, fresh);

  /** The claims of one packet, and the families in which it has yet to go out. */
  private final List<NameClaim> batch = new ArrayList<>();

  private final Set<Family> families = EnumSet.noneOf(Family.class);
  private final Scheduler clock;
  private final LinkAttachment link;
  private final SendPermitRequest permits;

  ProbeSender(Scheduler clock, LinkAttachment link) {
    this.clock = clock;
    this.link = link;
    this.permits = link.permitsFor("probes", this::hasWork, this::granted);
  }

  void add(NameClaim claim) {
    if (claim.isAwaited()) {
      awaited.add(claim);
    } else {
      (claim.hasProbed() ? begun : fresh).add(claim);
    }
    permits.update();
  }

  void remove(NameClaim claim) {
    queues.forEach(queue -> queue.remove(claim));
    batch.remove(claim);
    permits.update();
  }

  private boolean hasWork() {
    return !batch.isEmpty() || !awaited.isEmpty() || !begun.isEmpty() || !fresh.isEmpty();
  }

  private void granted() {
    if (batch.isEmpty()) {
      fillBatch();
      families.clear();
      families.addAll(link.families());
    }
    Family family = families.iterator().next();
    families.remove(family);
    PacketBuilder packet = PacketBuilder.query(link.maxMessageBytes());
    pack(packet);
    link.sendQuery(family, packet.toBytes());
    batch.forEach(claim -> claim.probeLeft(families.isEmpty()));
    if (families.isEmpty()) {
      batch.clear();
    }
    permits.update();
  }

  /** All questions precede all records, so only a trial shows whether one more name fits. */
  private void fillBatch() {
    for (Set<NameClaim> queue : queues) {
      for (Iterator<NameClaim> waiting = queue.iterator(); waiting.hasNext(); ) {
        batch.add(waiting.next());
        if (batch.size() > 1 && !pack(PacketBuilder.query(link.maxMessageBytes()))) {
          batch.remove(batch.size() - 1);
          return;
        }
        waiting.remove();
      }
    }
  }

  /** Returns whether all of it fitted. A name too large for a packet shows the records that do. */
  private boolean pack(PacketBuilder packet) {
    boolean whole = true;
    for (NameClaim claim : batch) {
      whole &= packet.question(claim.holding().name(), Type.ANY);
    }
    for (NameClaim claim : batch) {
      Origin origin = claim.holding().origin().orElse(null);
      whole &=
          origin == null || TsrOptions.stamp(packet, packet.recordCount(), origin, clock.now());
      for (Record record : claim.holding().records()) {
        whole &= packet.add(Section.AUTHORITY, record, record.getTTL(), false);
      }
    }
    return whole;
  }
}
