package org.lanspan.srp.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.xbill.DNS.Name;

/** The registry with what keeps it true: its file, its limits and the ends of its leases. */
final class Ledger {
  final Registry registry;
  final Quota quota;

  private final Scheduler clock;
  private final Store store;
  private final NameLocks locks = new NameLocks();
  private final Map<Name, Cancellable> timers = new HashMap<>();
  private boolean stopped;
  private long expiries;

  /** Takes an empty registry. */
  Ledger(Scheduler clock, Registry registry, Store store) {
    this.clock = clock;
    this.quota = new Quota(clock);
    this.registry = registry;
    this.store = store;
    registry.listen(this::changed);
  }

  /** Runs the task once no other change concerns these names or their holders. */
  void lock(List<Name> names, Consumer<Runnable> task) {
    if (stopped) {
      return;
    }
    locks.acquire(
        () -> {
          Set<Name> all = new HashSet<>(names);
          names.forEach(name -> registry.holder(name).ifPresent(host -> all.add(host.name())));
          return all;
        },
        task);
  }

  /** Applies an edit whose names are locked, once it would outlast a crash. */
  void commit(Edit edit, boolean onlyRefreshes, Runnable done, Consumer<String> failed) {
    Runnable apply =
        () -> {
          registry.apply(edit);
          done.run();
        };
    if (onlyRefreshes && store.coversRefreshes()) {
      apply.run();
    } else {
      store.write(edit, apply, failed);
    }
  }

  /** Frees a host name with its instances, or one instance name. */
  void release(Name name, Runnable done, Consumer<String> failed) {
    lock(
        List.of(name),
        unlock -> {
          Consumer<String> refuse = failed.andThen(reason -> unlock.run());
          Host holder = registry.holder(name).orElse(null);
          if (holder == null) {
            refuse.accept(Domains.text(name) + " is not registered; see 'lanspan srp list'");
            return;
          }
          Edit edit =
              holder.name().equals(name)
                  ? Edit.remove(name)
                  : Edit.put(holder.without(List.of(name)));
          Runnable released =
              () -> {
                done.run();
                unlock.run();
              };
          commit(edit, false, released, refuse);
        });
  }

  /** Ends a host's lease, unless it has been heard from again by the time that can be done. */
  void withdraw(Host asKnown) {
    Lease lease = asKnown.lease();
    revise(asKnown.name(), host -> Optional.of(host.lease().equals(lease) ? host.ended() : host));
  }

  void stop() {
    stopped = true;
    store.stop();
    locks.clear();
    timers.values().forEach(Cancellable::cancel);
    timers.clear();
  }

  void report(StatusItem.Builder status) {
    long hosts = 0;
    long services = 0;
    for (Host host : registry.hosts()) {
      hosts += host.lease().running() ? 1 : 0;
      services += host.instances().stream().filter(each -> each.lease().running()).count();
    }
    status
        .gauge("hosts", hosts)
        .gauge("services", services)
        .gauge("held_hosts", registry.hosts().size() - hosts)
        .gauge("bytes", quota.bytes())
        .counter("expiries", expiries);
    store.report(status);
  }

  private void changed(Name name, @Nullable Host before, @Nullable Host after) {
    quota.changed(before, after);
    Cancellable earlier =
        after == null
            ? timers.remove(name)
            : timers.put(
                name, clock.after(Math.max(0, after.due() - clock.now()), () -> expire(name)));
    if (earlier != null) {
      earlier.cancel();
    }
  }

  private void expire(Name name) {
    revise(
        name,
        host -> {
          if (host.due() > clock.now()) {
            return Optional.of(host);
          }
          expiries++;
          return host.at(clock.now());
        });
  }

  /** Takes effect even if it cannot be stored: a crash then only makes a lease longer. */
  private void revise(Name name, Function<Host, Optional<Host>> change) {
    lock(
        List.of(name),
        unlock -> {
          Host before = registry.host(name).orElse(null);
          Host after = before == null ? null : change.apply(before).orElse(null);
          if (!Objects.equals(after, before)) {
            Edit edit = after == null ? Edit.remove(name) : Edit.put(after);
            registry.apply(edit);
            store.write(edit, () -> {}, reason -> {});
          }
          unlock.run();
        });
  }
}
