package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Everything that is shared from one source to one link. */
final class Route implements Querier.Observer {
  /** How long what was shown stays while an emptied cache fills: time for two queries. */
  static final long REFILL_MILLIS = 2000;

  final Source source;
  final Lender lender;
  private final Scheduler clock;
  private final Showcase showcase;
  private final Errands errands;
  private final Mirror mirror;
  private final Demands demands;
  private final List<Cancellable> attachments;
  private Set<Name> changed = new LinkedHashSet<>();
  private List<Record> withdrawn = new ArrayList<>();
  private @Nullable Cancellable review;
  private @Nullable Rules rules;
  private @Nullable Sight sight;
  private long epoch;
  private boolean detached;

  Route(Scheduler clock, Source source, Lender lender) {
    this.clock = clock;
    this.source = source;
    this.lender = lender;
    showcase = new Showcase(clock, lender, this::needsReview);
    errands = new Errands(clock, source, question -> needsReview(question.name()));
    mirror = new Mirror(clock, source, showcase, errands);
    demands = new Demands(clock, lender, source, showcase, mirror, errands, this::needsReview);
    epoch = source.querier().map(link -> epochOf(link.linkState())).orElse(0L);
    attachments =
        List.of(source.observe(this), lender.serve(), lender.observeDemand(demands::heard));
  }

  /**
   * Applies the rules at once.
   *
   * @param browses what the link's clients may still be browsing for
   */
  void setRules(Rules next, Sight.Through nextSight, long maxBytes, List<Lender.Demand> browses) {
    showcase.setMaxBytes(maxBytes);
    if (next.equals(rules)) {
      return;
    }
    rules = next;
    mirror.setRules(next, nextSight);
    boolean otherSight = !nextSight.equals(sight);
    if (otherSight) {
      sight = nextSight;
      demands.setSight(nextSight);
    }
    changed.addAll(mirror.allNames());
    review();
    if (otherSight) {
      browses.forEach(demands::heard);
    }
  }

  @Override
  public void recordsChanged(Set<Name> names) {
    names.forEach(this::needsReview);
  }

  @Override
  public void recordWithdrawn(Record record) {
    withdrawn.add(record);
  }

  @Override
  public void linkChanged(LinkState state) {
    if (state instanceof LinkState.Up up && up.epoch() != epoch) {
      epoch = up.epoch();
      errands.askAgain();
      if (!showcase.services().isEmpty()) {
        stopReview();
        review = clock.after(REFILL_MILLIS, this::review);
      }
    }
  }

  /** Stops following the source and the clients. What is lent stays so until {@link #close}. */
  void detach() {
    detached = true;
    attachments.forEach(Cancellable::cancel);
    stopReview();
    demands.close();
  }

  void close(boolean goodbye) {
    detach();
    showcase.services().forEach(service -> showcase.remove(service, goodbye));
  }

  void describe(StatusItem.Builder item) {
    showcase.describe(item);
    item.counter("refused_questions", errands.refused() + demands.crowdedOut())
        .gauge("errands", errands.size());
  }

  /** A burst of packets is reviewed once. */
  private void needsReview(Name name) {
    if (!detached) {
      changed.add(name);
      if (review == null) {
        review = clock.after(0, this::review);
      }
    }
  }

  private void review() {
    stopReview();
    Set<Name> names = changed;
    List<Record> ended = withdrawn;
    changed = new LinkedHashSet<>();
    withdrawn = new ArrayList<>();
    mirror.review(names, ended);
    if (names.contains(Names.TYPE_LIST)) {
      demands.typesChanged();
    }
  }

  private void stopReview() {
    if (review != null) {
      review.cancel();
      review = null;
    }
  }

  private static long epochOf(LinkState state) {
    return state instanceof LinkState.Up up ? up.epoch() : Long.MIN_VALUE;
  }
}
