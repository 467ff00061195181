package org.lanspan.proxy.internal.cache;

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

/**
 * Tells waiting queries and subscriptions when the link's mDNS cache changes, or its querier is
 * replaced.
 */
public final class CacheNotifier implements Querier.Observer {
  /** Reported along with the name of any service that has changed. */
  public static final Name ANY_SERVICE = Name.root;

  private static final Logger LOG = LoggerFactory.getLogger(CacheNotifier.class);

  /** A query or subscription whose answer depends on the cache. */
  public interface Listener {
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
    default void withdrawn(WithdrawnRecords withdrawals) {}
  }

  public final RecentNameChanges changes;

  private final Scheduler clock;
  private final Consumer<LinkState> stateChanged;
  private final Set<Listener> listeners = new LinkedHashSet<>();
  private Set<Name> unreported = new HashSet<>();
  private WithdrawnRecords withdrawals = new WithdrawnRecords();
  private Cancellable report = Cancellable.DONE;
  private Cancellable observation = Cancellable.DONE;
  private @Nullable Querier querier;
  private long epoch;
  private long replacedAt;
  private long servicesVersion;

  public CacheNotifier(Scheduler clock, Consumer<LinkState> stateChanged) {
    this.clock = clock;
    this.changes = new RecentNameChanges(clock);
    this.stateChanged = stateChanged;
    this.replacedAt = clock.now();
  }

  public @Nullable Querier querier() {
    return querier;
  }

  /** When the querier last came or went. */
  public long replacedAt() {
    return replacedAt;
  }

  /** Changes whenever a service might have. */
  long servicesVersion() {
    return servicesVersion;
  }

  public void setQuerier(@Nullable Querier next) {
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
    tell(Listener::restart);
  }

  /** Listeners hear of changes in the order in which they were added. */
  public void add(Listener listener) {
    listeners.add(listener);
  }

  public void remove(Listener listener) {
    listeners.remove(listener);
  }

  public void refreshAll() {
    changes.addEverything();
    tell(Listener::refresh);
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
    tell(Listener::resumed);
  }

  @Override
  public void linkChanged(LinkState state) {
    boolean sameEpoch = epoch == epochOf(state);
    epoch = epochOf(state);
    changes.addEverything();
    servicesVersion++;
    stateChanged.accept(state);
    tell(sameEpoch ? Listener::refresh : Listener::restart);
  }

  public void close() {
    observation.cancel();
    report.cancel();
    listeners.clear();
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
    WithdrawnRecords gone = withdrawals;
    withdrawals = new WithdrawnRecords();
    Set<Name> names = unreported;
    unreported = new HashSet<>();
    if (!gone.isEmpty()) {
      tell(listener -> listener.withdrawn(gone));
    }
    tell(listener -> listener.changed(names));
  }

  private void tell(Consumer<Listener> notification) {
    for (Listener listener : List.copyOf(listeners)) {
      try {
        if (listeners.contains(listener)) {
          notification.accept(listener);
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
