package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Sight;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Brings a showcase into line with its source. A record that merely lapses there, because nobody
 * has asked for it, ends in silence. One that is withdrawn, or asked for in vain, gets a goodbye.
 */
final class Mirror {
  static final int MAX_ADDRESSES = 16;

  /** How long one client's question keeps a service wanted: time for a search at a slow budget. */
  private static final long WANTED_MILLIS = 30_000;

  /** Estimates of the heap that a service takes here and in the lender. */
  private static final int SERVICE_BYTES = 2600;

  private static final int RECORD_BYTES = 450;

  private final Map<Name, Set<SharedService>> byBrowseName = new HashMap<>();
  private final Scheduler clock;
  private final Source source;
  private final Showcase showcase;
  private final Errands errands;
  private Rules rules = Rules.NONE;
  private Sight sight = new Sight.Through(List.of());

  Mirror(Scheduler clock, Source source, Showcase showcase, Errands errands) {
    this.clock = clock;
    this.source = source;
    this.showcase = showcase;
    this.errands = errands;
  }

  void setRules(Rules next, Sight nextSight) {
    rules = next;
    sight = nextSight;
  }

  /** The services that this type or subtype lists. */
  Set<SharedService> listedBy(Name browseName) {
    return byBrowseName.getOrDefault(browseName, Set.of());
  }

  /** Every name whose review could change something. */
  Set<Name> allNames() {
    Set<Name> names = new HashSet<>(source.names());
    names.addAll(byBrowseName.keySet());
    showcase.services().forEach(service -> names.add(service.instance));
    return names;
  }

  /** Lets the next reviews ask for what the service lacks. */
  void want(SharedService service, InetAddress client) {
    service.wantedBy = client;
    service.wantedUntil = clock.now() + WANTED_MILLIS;
  }

  void review(Set<Name> names, List<Record> withdrawn) {
    Set<SharedService> affected = new LinkedHashSet<>();
    for (Record record : withdrawn) {
      Name subject = record instanceof PTRRecord pointer ? pointer.getTarget() : record.getName();
      showcase.service(subject).ifPresent(service -> service.ended.add(record));
      showcase.service(subject).ifPresent(affected::add);
    }
    for (Name name : names) {
      switch (Shape.of(name)) {
        case BROWSE -> readPointers(name, affected);
        case INSTANCE -> known(name).ifPresent(affected::add);
        case HOST -> showcase.host(name).ifPresent(host -> affected.addAll(host.services));
        case TYPE_LIST, OTHER -> {}
      }
    }
    for (SharedService service : affected) {
      review(service);
      service.ended.clear();
    }
    for (Record record : withdrawn) {
      showcase.host(record.getName()).map(host -> host.loan).ifPresent(it -> it.retract(record));
    }
  }

  private Optional<SharedService> known(Name instance) {
    return sight.shows(instance) && !source.lookup(instance, Type.SRV).isEmpty()
        ? Optional.of(showcase.admit(instance))
        : showcase.service(instance);
  }

  private void readPointers(Name browseName, Set<SharedService> affected) {
    Question browse = new Question(browseName, Type.PTR);
    Set<SharedService> gone = new HashSet<>(listedBy(browseName));
    List<Record> records =
        sight.coversType(browseName) ? source.lookup(browseName, Type.PTR) : List.of();
    for (Record record : records) {
      Name instance = ((PTRRecord) record).getTarget();
      if (Shape.of(instance) == Shape.INSTANCE
          && instance.subdomain(Shape.typeOf(browseName))
          && sight.shows(instance)) {
        SharedService service = showcase.admit(instance);
        service.pointers.put(browseName, record);
        if (!gone.remove(service)) {
          byBrowseName.computeIfAbsent(browseName, name -> new LinkedHashSet<>()).add(service);
          errands.asker(browse).ifPresent(client -> want(service, client));
          affected.add(service);
        }
      }
    }
    for (SharedService service : gone) {
      Record pointer = service.pointers.remove(browseName);
      if (pointer != null && errands.keeper(browse).isPresent()) {
        service.ended.add(pointer); // Its refreshes went unanswered.
      }
      unlist(browseName, service);
      affected.add(service);
    }
  }

  private void review(SharedService service) {
    if (!sight.shows(service.instance)) {
      remove(service, true);
      return;
    }
    List<Record> located = source.lookup(service.instance, Type.SRV);
    if (!located.isEmpty()) {
      Name target = ((SRVRecord) located.get(0)).getTarget();
      showcase.setHost(service, Shape.of(target) == Shape.HOST ? target : null);
    }
    List<Record> records = new ArrayList<>(located);
    records.addAll(source.lookup(service.instance, Type.TXT));
    List<Record> addresses = service.host == null ? List.of() : addressesOf(service.host.name);
    service.resolved = !located.isEmpty() && (service.host == null || !addresses.isEmpty());
    Optional<InetAddress> client = service.resolved ? Optional.empty() : wanter(service);
    boolean left = located.isEmpty() && hasLeft(service);
    boolean sought = !left && client.isPresent() && seek(service, !located.isEmpty(), client.get());
    boolean dead = left || (client.isPresent() && !sought);
    if (records.isEmpty() && service.pointers.isEmpty() && !sought) {
      remove(service, dead);
    } else if (!showcase.charge(service, cost(service, records, addresses))) {
      remove(service, true);
    } else if (dead) {
      showcase.hide(service, true);
    } else if (service.resolved || service.loan != null) {
      showcase.show(service, records, addresses);
    }
  }

  private static boolean hasLeft(SharedService service) {
    return service.ended.stream()
        .map(Record::getType)
        .anyMatch(type -> type == Type.SRV || (type == Type.PTR && service.pointers.isEmpty()));
  }

  private Optional<InetAddress> wanter(SharedService service) {
    if (service.isSilenced()) {
      return Optional.empty();
    }
    return Optional.ofNullable(service.wantedBy)
        .filter(client -> clock.now() < service.wantedUntil)
        .or(() -> errands.keeper(new Question(service.instance, Type.SRV)));
  }

  /** Asks for what the service lacks, and says whether that may yet come. */
  private boolean seek(SharedService service, boolean located, InetAddress client) {
    if (located && service.host != null) {
      boolean ipv4 = errands.ask(new Question(service.host.name, Type.A), client);
      boolean ipv6 = errands.ask(new Question(service.host.name, Type.AAAA), client);
      return ipv4 || ipv6;
    }
    if (errands.ask(new Question(service.instance, Type.SRV), client)) {
      return true;
    }
    // RFC 6762 §10.4: a PTR that leads nowhere is probably stale.
    source
        .querier()
        .ifPresent(link -> service.pointers.values().forEach(it -> link.reconfirm(it, client)));
    return false;
  }

  private List<Record> addressesOf(Name host) {
    return Stream.of(Type.A, Type.AAAA)
        .flatMap(type -> source.lookup(host, type).stream())
        .filter(record -> source.passes(Addresses.of(Rdata.of(record)), rules))
        .limit(MAX_ADDRESSES)
        .toList();
  }

  private static int cost(SharedService service, List<Record> records, List<Record> addresses) {
    int data = records.stream().mapToInt(record -> 2 * Rdata.of(record).length).sum();
    int cost = SERVICE_BYTES + data + RECORD_BYTES * (service.pointers.size() + addresses.size());
    return Math.max(cost, service.bytes); // What has lapsed is remembered for its goodbye.
  }

  private void remove(SharedService service, boolean goodbye) {
    service.pointers.keySet().forEach(browseName -> unlist(browseName, service));
    showcase.remove(service, goodbye);
  }

  private void unlist(Name browseName, SharedService service) {
    byBrowseName.computeIfPresent(
        browseName, (name, listed) -> listed.remove(service) && listed.isEmpty() ? null : listed);
  }
}
