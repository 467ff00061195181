package org.lanspan.proxy.internal;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.dnssd.DnsSdName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** The link's querier, which may be replaced, and everything that waits on its cache. */
final class LinkCache implements Querier.Observer {
  /** Reported along with the name of any service that has changed. */
  static final Name ANY_SERVICE = Name.root;

  private static final Logger LOG = LoggerFactory.getLogger(LinkCache.class);

  /** Something to be looked at again when the cache changes. */
  interface Dependent {
    /** The records of these names may have changed. */
    default void changed(Set<Name> names) {}

    /** Anything may have changed, but what it has asked the link stands. */
    default void refresh() {}

    /** The querier is another, or has lost its cache: ask again. */
    void restart();

    /** What was sent on the link lately may have been dropped. */
    default void resumed() {
      refresh();
    }

    /** Comes before the change of their names. */
    default void withdrawn(Withdrawals withdrawals) {}
  }

  final Changes changes;

  private final Scheduler clock;
  private final Consumer<LinkState> stateChanged;
  private final Set<Dependent> dependents = new LinkedHashSet<>();
  private Set<Name> unreported = new HashSet<>();
  private Withdrawals withdrawals = new Withdrawals();
  private Cancellable report = Cancellable.DONE;
  private Cancellable observation = Cancellable.DONE;
  private @Nullable Querier querier;
  private long epoch;
  private long replacedAt;
  private long servicesVersion;

  LinkCache(Scheduler clock, Consumer<LinkState> stateChanged) {
    this.clock = clock;
    this.changes = new Changes(clock);
    this.stateChanged = stateChanged;
    this.replacedAt = clock.now();
  }

  @Nullable Querier querier() {
    return querier;
  }

  /** When the querier last came or went. */
  long replacedAt() {
    return replacedAt;
  }

  /** Changes whenever a service might have. */
  long servicesVersion() {
    return servicesVersion;
  }

  void setQuerier(@Nullable Querier next) {
    observation.cancel();
    querier = next;
    replacedAt = clock.now();
    changes.addEverything();
    servicesVersion++;
    observation = next == null ? Cancellable.DONE : next.observe(this);
    if (next != null) {
      epoch = epochOf(next.linkState());
      stateChanged.accept(next.linkState());
    }
    tell(Dependent::restart);
  }

  /** Dependents hear of changes in the order in which they were added. */
  void add(Dependent dependent) {
    dependents.add(dependent);
  }

  void remove(Dependent dependent) {
    dependents.remove(dependent);
  }

  void refreshAll() {
    changes.addEverything();
    tell(Dependent::refresh);
  }

  /** A burst of packets is reported once, since a large answer is costly to work out. */
  @Override
  public void recordsChanged(Set<Name> names) {
    names.forEach(changes::add);
    planReport();
    unreported.addAll(names);
    if (names.stream().anyMatch(name -> DnsSdName.of(name).hasServiceType())) {
      servicesVersion++;
      changes.add(ANY_SERVICE);
      unreported.add(ANY_SERVICE);
    }
  }

  @Override
  public void recordWithdrawn(Record record) {
    planReport();
    withdrawals.add(record);
  }

  @Override
  public void goodbye(Record record) {
    recordWithdrawn(record);
  }

  @Override
  public void linkResumed() {
    changes.addEverything();
    tell(Dependent::resumed);
  }

  @Override
  public void linkChanged(LinkState state) {
    boolean sameEpoch = epoch == epochOf(state);
    epoch = epochOf(state);
    changes.addEverything();
    servicesVersion++;
    stateChanged.accept(state);
    tell(sameEpoch ? Dependent::refresh : Dependent::restart);
  }

  void close() {
    observation.cancel();
    report.cancel();
    dependents.clear();
    querier = null;
    changes.addEverything();
  }

  private void planReport() {
    if (unreported.isEmpty() && withdrawals.isEmpty()) {
      report.cancel();
      report = clock.after(0, this::report);
    }
  }

  private void report() {
    Withdrawals gone = withdrawals;
    withdrawals = new Withdrawals();
    Set<Name> names = unreported;
    unreported = new HashSet<>();
    if (!gone.isEmpty()) {
      tell(dependent -> dependent.withdrawn(gone));
    }
    tell(dependent -> dependent.changed(names));
  }

  private void tell(Consumer<Dependent> news) {
    for (Dependent dependent : List.copyOf(dependents)) {
      try {
        if (dependents.contains(dependent)) {
          news.accept(dependent);
        }
      } catch (RuntimeException e) {
        LOG.error("A query or subscription failed", e);
      }
    }
  }

  private static long epochOf(LinkState state) {
    return state instanceof LinkState.Up up ? up.epoch() : Long.MIN_VALUE;
  }
}
