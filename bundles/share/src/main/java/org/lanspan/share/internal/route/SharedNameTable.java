package org.lanspan.share.internal.route;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** Holds the names that are shared from one link to another, within a memory limit. */
final class SharedNameTable {
  /** Up to this size it grows even while memory is short. */
  private static final int FLOOR_BYTES = 128 * 1024;

  /** Estimates of the heap that each takes, here and in the lender. */
  private static final int NAME_BYTES = 1300;

  private static final int RECORD_BYTES = 350;

  private final MemoryBudget memory;
  private final Map<Name, SharedName> names = new HashMap<>();
  private final Map<Name, Set<SharedName>> byBrowseName = new HashMap<>();
  private final Map<Name, Set<SharedName>> byUsedName = new HashMap<>();
  private long bytes;
  private long maxBytes;
  private long refused;

  /** When the names that are not answered for were last removed to make room. */
  long sweptAt = Scheduler.NEVER;

  SharedNameTable(MemoryBudget memory) {
    this.memory = memory;
  }

  Optional<SharedName> get(Name name) {
    return Optional.ofNullable(names.get(name));
  }

  boolean holds(SharedName entry) {
    return entry.equals(names.get(entry.name()));
  }

  List<SharedName> all() {
    return List.copyOf(names.values());
  }

  /** The types and subtypes that list an instance. */
  Set<Name> browseNames() {
    return Set.copyOf(byBrowseName.keySet());
  }

  boolean lists(Name browseName) {
    return byBrowseName.containsKey(browseName);
  }

  List<SharedName> listedBy(Name browseName) {
    return List.copyOf(byBrowseName.getOrDefault(browseName, Set.of()));
  }

  /** Those that have the name among their {@link SharedName#uses}. */
  List<SharedName> usersOf(Name name) {
    return List.copyOf(byUsedName.getOrDefault(name, Set.of()));
  }

  /** The shown services that use the name. */
  Stream<ServiceInstance> servicesUsing(Name name) {
    return byUsedName.getOrDefault(name, Set.of()).stream()
        .flatMap(user -> Stream.ofNullable(user.service));
  }

  boolean isUsedByService(Name name) {
    return servicesUsing(name).findAny().isPresent();
  }

  /** Adds a name that it does not hold. Empty if there is no room. */
  Optional<SharedName> admit(DnsSdName name) {
    // A service comes with room for its host, so that a full table holds no half of one.
    int needed = name.isService() ? 3 * NAME_BYTES + 4 * RECORD_BYTES : NAME_BYTES;
    boolean mayGrow = bytes <= FLOOR_BYTES || !memory.isShort();
    if (!mayGrow || bytes + needed > maxBytes) {
      refused++;
      return Optional.empty();
    }
    SharedName entry = new SharedName(name);
    names.put(name.name(), entry);
    setBytes(entry, name.isService() ? NAME_BYTES + 3 * RECORD_BYTES : NAME_BYTES);
    return Optional.of(entry);
  }

  /** Counts these records as the entry's, unless it would grow beyond the route's memory. */
  boolean charge(SharedName entry, List<Record> records) {
    int cost = NAME_BYTES + RECORD_BYTES * entry.pointers.size();
    for (Record record : records) {
      cost += RECORD_BYTES + 2 * Rdata.of(record).length;
    }
    if (cost > entry.bytes && bytes + cost - entry.bytes > maxBytes) {
      refused++;
      return false;
    }
    setBytes(entry, Math.max(cost, entry.bytes)); // What has lapsed is remembered for its goodbye.
    return true;
  }

  void addPointer(SharedName entry, Record pointer) {
    entry.pointers.put(pointer.getName(), pointer);
    add(byBrowseName, pointer.getName(), entry);
  }

  void removePointer(SharedName entry, Name browseName) {
    entry.pointers.remove(browseName);
    remove(byBrowseName, browseName, entry);
  }

  /** Returns the names that it used before and does no longer. */
  List<Name> setUses(SharedName entry, List<Name> uses) {
    List<Name> dropped = entry.uses.stream().filter(name -> !uses.contains(name)).toList();
    dropped.forEach(name -> remove(byUsedName, name, entry));
    if (!uses.equals(entry.uses)) {
      uses.forEach(name -> add(byUsedName, name, entry));
      entry.uses = uses;
    }
    return dropped;
  }

  /** Returns the names that it used. */
  List<Name> remove(SharedName entry) {
    List.copyOf(entry.pointers.keySet()).forEach(name -> removePointer(entry, name));
    names.remove(entry.name());
    setBytes(entry, 0);
    return setUses(entry, List.of());
  }

  void setMaxBytes(long limit) {
    maxBytes = limit;
  }

  /** Whether less than an eighth of its memory is left. */
  boolean isNearlyFull() {
    return bytes > maxBytes - maxBytes / 8;
  }

  void describe(StatusItem.Builder item) {
    item.counter("refused_services", refused).gauge("bytes", bytes).gauge("limit_bytes", maxBytes);
  }

  private void setBytes(SharedName entry, int cost) {
    bytes += cost - entry.bytes;
    entry.bytes = cost;
  }

  private static void add(Map<Name, Set<SharedName>> index, Name key, SharedName entry) {
    index.computeIfAbsent(key, name -> new LinkedHashSet<>(2)).add(entry);
  }

  private static void remove(Map<Name, Set<SharedName>> index, Name key, SharedName entry) {
    index.computeIfPresent(key, (name, set) -> set.remove(entry) && set.isEmpty() ? null : set);
  }
}
