package org.lanspan.mdns.internal.responder;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.mdns.Origin;
import org.lanspan.mdns.internal.responder.AnswerSet.Kind;
import org.xbill.DNS.Record;

/**
 * Keeps one owner's records in the {@link AnswerTable}, with an announcement or a goodbye for each
 * change.
 */
public final class PublishedRecords {
  /** RFC 6762 §8.3 allows up to eight, but airtime is scarce. */
  public static final int ANNOUNCEMENTS = 2;

  private final AnswerTable catalog;
  private final List<ResponseQueue> outboxes;
  private final Consumer<AnswerSet> onAdded;
  private List<AnswerSet> offers = List.of();

  /** Whether the offers are out of the catalog, though perhaps still in other hosts' caches. */
  private boolean muted;

  /** Tells {@code onAdded} of each answer that is new to the table. */
  public PublishedRecords(
      AnswerTable catalog, List<ResponseQueue> outboxes, Consumer<AnswerSet> onAdded) {
    this.catalog = catalog;
    this.outboxes = outboxes;
    this.onAdded = onAdded;
  }

  /** Replaces all its records. The unique ones have one name, which is ours alone. */
  public void update(List<Record> unique, List<Record> shared, @Nullable Origin origin) {
    List<AnswerSet> next = new ArrayList<>();
    for (int type : unique.stream().mapToInt(Record::getType).distinct().toArray()) {
      List<Record> set = unique.stream().filter(each -> each.getType() == type).distinct().toList();
      next.add(hold(new AnswerSet(Kind.UNIQUE, set), origin));
    }
    if (!unique.isEmpty()) {
      next.add(hold(new AnswerSet(Kind.DENIAL, unique), origin));
    }
    shared.forEach(record -> next.add(hold(new AnswerSet(Kind.SHARED, List.of(record)), null)));
    release(true);
    offers = List.copyOf(next);
    muted = false;
  }

  public void announceAgain() {
    offers.forEach(this::announce);
  }

  /** Stops answering, with no goodbye. */
  void mute() {
    release(false);
    muted = true;
  }

  public void withdraw() {
    update(List.of(), List.of(), null);
  }

  private AnswerSet hold(AnswerSet candidate, @Nullable Origin origin) {
    AnswerSet offer = catalog.hold(candidate);
    boolean added = offer.holders == 1;
    if (added) {
      onAdded.accept(offer);
    }
    if (added
        || offer.ttl() != candidate.ttl()
        || offer.content.size() != candidate.content.size()
        || !offer.content.containsAll(candidate.content)) {
      announce(offer);
    }
    offer.content = candidate.content;
    offer.origin = origin;
    offer.lent = false;
    return offer;
  }

  private void announce(AnswerSet offer) {
    if (offer.kind != Kind.DENIAL) {
      outboxes.forEach(outbox -> outbox.announce(offer, ANNOUNCEMENTS));
    }
  }

  private void release(boolean goodbye) {
    for (AnswerSet offer : offers) {
      if (!muted) {
        catalog.release(offer);
      }
      if (!offer.isLive() && !offer.leaving) {
        offer.leaving = goodbye && offer.kind != Kind.DENIAL && catalog.counterpart(offer) == null;
        outboxes.forEach(outbox -> outbox.retract(offer));
      }
    }
  }
}
