package org.lanspan.srp.internal.store;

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
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.srp.internal.registry.Lease;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.srp.internal.registry.Registry;
import org.lanspan.srp.internal.registry.RegistryChange;
import org.lanspan.srp.internal.registry.RegistryQuota;
import org.xbill.DNS.Name;

/**
 * Changes the SRP registry safely: locks the names, stores each change before applying it, and
 * expires leases.
 */
public final class DurableRegistry {
  public final Registry registry;
  public final RegistryQuota quota;

  private final Scheduler clock;
  private final JournalWriteQueue store;
  private final NameLocks locks = new NameLocks();
  private final Map<Name, Cancellable> timers = new HashMap<>();
  private boolean stopped;
  private long expiries;

  /** Takes an empty registry. */
  public DurableRegistry(
      Scheduler clock, MemoryBudget memory, Registry registry, JournalWriteQueue store) {
    this.clock = clock;
    this.quota = new RegistryQuota(memory);
    this.registry = registry;
    this.store = store;
    registry.listen(this::changed);
  }

  /** Runs the task once no other change concerns these names or their holders. */
  public void lock(List<Name> names, Consumer<Runnable> task) {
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

  /** Applies a change whose names are locked, once it would outlast a crash. */
  public void commit(
      RegistryChange change, boolean onlyRefreshes, Runnable done, Consumer<String> failed) {
    Runnable apply =
        () -> {
          registry.apply(change);
          done.run();
        };
    if (onlyRefreshes && store.coversRefreshes()) {
      apply.run();
    } else {
      store.write(change, apply, failed);
    }
  }

  /** Frees a host name with its instances, or one instance name. */
  public void release(Name name, Runnable done, Consumer<String> failed) {
    lock(
        List.of(name),
        unlock -> {
          Consumer<String> refuse = failed.andThen(reason -> unlock.run());
          RegisteredHost holder = registry.holder(name).orElse(null);
          if (holder == null) {
            refuse.accept(
                RegistrationDomains.text(name) + " is not registered; see 'lanspan srp list'");
            return;
          }
          RegistryChange change =
              holder.name().equals(name)
                  ? RegistryChange.remove(name)
                  : RegistryChange.put(holder.without(List.of(name)));
          Runnable released =
              () -> {
                done.run();
                unlock.run();
              };
          commit(change, false, released, refuse);
        });
  }

  /** Ends a host's lease, unless it has been heard from again by the time that can be done. */
  public void withdraw(RegisteredHost asKnown) {
    Lease lease = asKnown.lease();
    applyAndStore(
        asKnown.name(), host -> Optional.of(host.lease().equals(lease) ? host.ended() : host));
  }

  public void stop() {
    stopped = true;
    store.stop();
    locks.clear();
    timers.values().forEach(Cancellable::cancel);
    timers.clear();
  }

  public void report(StatusItem.Builder status) {
    long hosts = 0;
    long services = 0;
    for (RegisteredHost host : registry.hosts()) {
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

  private void changed(Name name, @Nullable RegisteredHost before, @Nullable RegisteredHost after) {
    quota.changed(before, after);
    Optional.ofNullable(timers.remove(name)).ifPresent(Cancellable::cancel);
    if (after != null) {
      long delay = Math.max(0, after.nextExpiry() - clock.now());
      timers.put(name, clock.after(delay, () -> expire(name)));
    }
  }

  private void expire(Name name) {
    applyAndStore(
        name,
        host -> {
          if (host.nextExpiry() > clock.now()) {
            return Optional.of(host);
          }
          expiries++;
          return host.expiredUpTo(clock.now());
        });
  }

  /** Takes effect even if it cannot be stored: a crash then only makes a lease longer. */
  private void applyAndStore(Name name, Function<RegisteredHost, Optional<RegisteredHost>> next) {
    lock(
        List.of(name),
        unlock -> {
          RegisteredHost before = registry.host(name).orElse(null);
          RegisteredHost after = before == null ? null : next.apply(before).orElse(null);
          if (!Objects.equals(after, before)) {
            RegistryChange change =
                after == null ? RegistryChange.remove(name) : RegistryChange.put(after);
            registry.apply(change);
            store.write(change, () -> {}, reason -> {});
          }
          unlock.run();
        });
  }
}
