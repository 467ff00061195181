package org.lanspan.share.internal.source;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.common.service.CurrentService;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.ServiceInstance;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Offers the SRP registrations as a source of shared {@code .local} records. They are held here
 * only while something is shared from them.
 */
public final class RegistrySource implements RecordSource, RegistrationProxy {
  private final Scheduler clock;
  private final List<Listener> listeners = new ArrayList<>();
  private final Map<Name, List<Record>> byHost = new HashMap<>();

  /** By the name that each tells of. It is here twice while its service moves between hosts. */
  private final Map<Name, List<Record>> byName = new HashMap<>();

  private @Nullable Registrar registrar;
  private Cancellable successorTimer = Cancellable.DONE;

  public RegistrySource(Scheduler clock) {
    this.clock = clock;
  }

  @Override
  public Cancellable attach(Registrar next) {
    successorTimer.cancel();
    registrar = next;
    synchronize();
    return () -> {
      if (next.equals(registrar)) {
        registrar = null;
        if (!listeners.isEmpty()) {
          successorTimer =
              clock.after(CurrentService.REGISTRAR_SUCCESSOR_MILLIS, this::synchronize);
        }
      }
    };
  }

  @Override
  public void changed(Registration registration) {
    if (!listeners.isEmpty()) {
      replace(registration.host(), recordsOf(registration));
    }
  }

  @Override
  public void removed(Name host) {
    replace(host, List.of());
  }

  @Override
  public List<Record> find(Name name, int type) {
    return byName.getOrDefault(name, List.of()).stream()
        .filter(record -> record.getName().equals(name))
        .filter(record -> type == Type.ANY || record.getType() == type)
        .distinct()
        .toList();
  }

  /** A registration holds until its lease ends. */
  @Override
  public long confirmedUntil(Record record) {
    return holds(record) ? Long.MAX_VALUE : Scheduler.NEVER;
  }

  @Override
  public boolean knows(Name name, int type) {
    return !find(name, type).isEmpty();
  }

  @Override
  public boolean denies(Name name, int type) {
    return !knows(name, type);
  }

  @Override
  public Stream<Record> all() {
    return byHost.values().stream().flatMap(List::stream);
  }

  @Override
  public AddressFilter addressFilter(Rules rules) {
    return AddressFilter.REGISTRATIONS;
  }

  @Override
  public Cancellable observe(Listener listener) {
    listeners.add(listener);
    if (listeners.size() == 1) {
      synchronize();
    }
    return () -> {
      if (listeners.remove(listener) && listeners.isEmpty()) {
        successorTimer.cancel();
        synchronize();
      }
    };
  }

  @Override
  public Optional<SourceSearches> searches() {
    return Optional.empty();
  }

  private boolean holds(Record record) {
    return byName.getOrDefault(ServiceInstance.subjectOf(record), List.of()).contains(record);
  }

  private void synchronize() {
    Set<Name> gone = new HashSet<>(byHost.keySet());
    if (registrar != null && !listeners.isEmpty()) {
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
      Name subject = ServiceInstance.subjectOf(record);
      names.add(subject);
      byName.computeIfAbsent(subject, name -> new ArrayList<>(2)).add(record);
    }
    for (Record record : before) {
      Name subject = ServiceInstance.subjectOf(record);
      names.add(subject);
      byName.computeIfPresent(
          subject, (name, list) -> list.remove(record) && list.isEmpty() ? null : list);
    }
    for (Record record : before) {
      if (!holds(record) && !isReplaced(record)) {
        listeners.forEach(listener -> listener.goodbye(record));
      }
    }
    List<Record> added = next.stream().filter(record -> !before.contains(record)).toList();
    listeners.forEach(listener -> listener.changed(names));
    listeners.forEach(listener -> listener.heard(added, Querier.Occasion.ANNOUNCEMENT));
  }

  /** The cache-flush bit of its successor ends it (RFC 6762 §10.2). */
  private boolean isReplaced(Record record) {
    return record.getType() != Type.PTR && knows(record.getName(), record.getType());
  }

  private static List<Record> recordsOf(Registration registration) {
    Device device = Device.of(registration);
    List<Record> records = new ArrayList<>(device.addressRecords());
    for (RegisteredService registered : registration.services()) {
      ServiceInstance service = ServiceInstance.of(registered, device);
      records.addAll(service.records());
      records.addAll(service.pointers());
    }
    return records;
  }
}
