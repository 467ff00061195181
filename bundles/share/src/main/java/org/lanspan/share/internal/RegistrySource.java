package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.net.Family;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** SRP registrations. They are held here only while something is shared from them. */
final class RegistrySource implements Source, RegistrationProxy {
  /** How long registrations stay shared without a registrar, which may be being replaced. */
  static final long ORPHAN_MILLIS = 10_000;

  private static final long HOST_TTL = 120;
  private static final long POINTER_TTL = 4500;

  private final Scheduler clock;
  private final List<Querier.Observer> observers = new ArrayList<>();
  private final Map<Name, List<Record>> byHost = new HashMap<>();

  /** A record is here twice while its service moves between two hosts. */
  private final Map<Name, List<Record>> byName = new HashMap<>();

  private @Nullable Registrar registrar;
  private Cancellable orphanTimer = Cancellable.DONE;

  RegistrySource(Scheduler clock) {
    this.clock = clock;
  }

  @Override
  public Cancellable attach(Registrar next) {
    orphanTimer.cancel();
    registrar = next;
    synchronize();
    return () -> {
      if (next.equals(registrar)) {
        registrar = null;
        if (!observers.isEmpty()) {
          orphanTimer = clock.after(ORPHAN_MILLIS, this::synchronize);
        }
      }
    };
  }

  @Override
  public void changed(Registration registration) {
    if (!observers.isEmpty()) {
      replace(registration.host(), recordsOf(registration));
    }
  }

  @Override
  public void removed(Name host) {
    replace(host, List.of());
  }

  @Override
  public List<Record> lookup(Name name, int type) {
    return byName.getOrDefault(name, List.of()).stream()
        .filter(record -> record.getType() == type)
        .distinct()
        .toList();
  }

  @Override
  public Set<Name> names() {
    return Set.copyOf(byName.keySet());
  }

  /** The registrar has left out what is unfit. */
  @Override
  public boolean passes(InetAddress address, Rules rules) {
    return true;
  }

  @Override
  public Cancellable observe(Querier.Observer observer) {
    observers.add(observer);
    if (observers.size() == 1) {
      synchronize();
    }
    return () -> {
      if (observers.remove(observer) && observers.isEmpty()) {
        orphanTimer.cancel();
        synchronize();
      }
    };
  }

  @Override
  public Optional<Querier> querier() {
    return Optional.empty();
  }

  private void synchronize() {
    Set<Name> gone = new HashSet<>(byHost.keySet());
    if (registrar != null && !observers.isEmpty()) {
      for (Registration registration : registrar.registrations()) {
        changed(registration);
        gone.remove(registration.host());
      }
    }
    gone.forEach(this::removed);
  }

  private void replace(Name host, List<Record> next) {
    List<Record> before = byHost.getOrDefault(host, List.of());
    if (before.equals(next)) {
      return;
    }
    byHost.compute(host, (key, old) -> next.isEmpty() ? null : next);
    Set<Name> names = new HashSet<>();
    for (Record record : next) {
      names.add(record.getName());
      byName.computeIfAbsent(record.getName(), name -> new ArrayList<>(2)).add(record);
    }
    for (Record record : before) {
      names.add(record.getName());
      byName.computeIfPresent(
          record.getName(), (name, list) -> list.remove(record) && list.isEmpty() ? null : list);
      if (!byName.getOrDefault(record.getName(), List.of()).contains(record)) {
        observers.forEach(observer -> observer.recordWithdrawn(record));
      }
    }
    observers.forEach(observer -> observer.recordsChanged(names));
  }

  private static List<Record> recordsOf(Registration registration) {
    List<Record> records = new ArrayList<>();
    for (InetAddress address : registration.addresses()) {
      int type = Family.of(address) == Family.IPV4 ? Type.A : Type.AAAA;
      records.add(
          Record.newRecord(registration.host(), type, DClass.IN, HOST_TTL, address.getAddress()));
    }
    for (RegisteredService service : registration.services()) {
      records.add(service.srv());
      records.addAll(service.txt());
      for (Name browseName : service.browseNames()) {
        records.add(new PTRRecord(browseName, DClass.IN, POINTER_TTL, service.instance()));
      }
    }
    return records;
  }
}
