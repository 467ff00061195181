package org.lanspan.mdns.internal.cache;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Finds mDNS cache entries by name, type and data, and counts the memory that they take. */
public final class RecordIndex {
  /** A map node, an {@link Owner} with its list, and a name with its array header. */
  private static final int OWNER_BYTES = 40 + 24 + 44 + 52;

  private static final int SUBTYPE_LINK_BYTES = 88;
  private static final byte[] LOWEST = {};

  /** The entries of one name, sorted by type and data. */
  private static final class Owner {
    final Name name;
    final ArrayList<CacheEntry> entries = new ArrayList<>(2);
    int bytes;

    Owner(Name name) {
      this.name = name;
    }

    /** Where the entry is, or would go. */
    int position(int type, byte[] data) {
      int low = 0;
      int high = entries.size();
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (entries.get(middle).compareTo(type, data) < 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }
  }

  private final Map<Name, Owner> owners = new HashMap<>();
  private final Map<Name, List<CacheEntry>> subtypesByInstance = new HashMap<>();
  private long bytes;
  private int size;

  /** A view, good until the next change. ANY includes NSEC. */
  public List<CacheEntry> set(Name name, int type) {
    Owner owner = owners.get(name);
    if (owner == null) {
      return List.of();
    }
    return type == Type.ANY
        ? owner.entries
        : owner.entries.subList(owner.position(type, LOWEST), owner.position(type + 1, LOWEST));
  }

  public @Nullable CacheEntry find(Record record) {
    return find(record.getName(), record.getType(), Rdata.of(record));
  }

  public @Nullable CacheEntry find(Name name, int type, byte[] data) {
    Owner owner = owners.get(name);
    if (owner == null) {
      return null;
    }
    int at = owner.position(type, data);
    boolean found = at < owner.entries.size() && owner.entries.get(at).compareTo(type, data) == 0;
    return found ? owner.entries.get(at) : null;
  }

  /** The subtype PTRs, SRV and TXT of a service instance. */
  List<CacheEntry> partsOf(Name instance) {
    List<CacheEntry> parts = new ArrayList<>(subtypesByInstance.getOrDefault(instance, List.of()));
    parts.addAll(set(instance, Type.SRV));
    parts.addAll(set(instance, Type.TXT));
    parts.addAll(set(instance, Type.NSEC));
    return parts;
  }

  public List<CacheEntry> all() {
    List<CacheEntry> all = new ArrayList<>(size);
    owners.values().forEach(owner -> all.addAll(owner.entries));
    return all;
  }

  /** The object already in use for this name, if it is spelled the same. */
  Name shared(Name name) {
    Owner owner = owners.get(name);
    return owner != null && Arrays.equals(owner.name.toWire(), name.toWire()) ? owner.name : name;
  }

  /** The most that adding the entry can take. */
  static int worstCost(CacheEntry entry) {
    return cost(entry) + OWNER_BYTES + entry.name.length();
  }

  void add(CacheEntry entry) {
    Owner owner = owners.computeIfAbsent(entry.name, Owner::new);
    if (owner.entries.isEmpty()) {
      charge(owner, OWNER_BYTES + entry.name.length());
    }
    owner.entries.add(owner.position(entry.type, entry.data), entry);
    charge(owner, cost(entry));
    size++;
    if (isSubtypePointer(entry)) {
      subtypesByInstance.computeIfAbsent(entry.target(), name -> new ArrayList<>(2)).add(entry);
    }
  }

  void remove(CacheEntry entry) {
    Owner owner = Objects.requireNonNull(owners.get(entry.name));
    owner.entries.remove(owner.position(entry.type, entry.data));
    charge(owner, -cost(entry));
    size--;
    if (owner.entries.isEmpty()) {
      charge(owner, -owner.bytes);
      owners.remove(entry.name);
    } else if (Integer.bitCount(owner.entries.size()) == 1) {
      owner.entries.trimToSize();
    }
    if (isSubtypePointer(entry)) {
      subtypesByInstance.computeIfPresent(
          entry.target(), (name, list) -> list.remove(entry) && list.isEmpty() ? null : list);
    }
  }

  long bytes() {
    return bytes;
  }

  int bytesOf(Name name) {
    Owner owner = owners.get(name);
    return owner == null ? 0 : owner.bytes;
  }

  int size() {
    return size;
  }

  private void charge(Owner owner, int amount) {
    owner.bytes += amount;
    bytes += amount;
  }

  private static int cost(CacheEntry entry) {
    return entry.bytes() + (isSubtypePointer(entry) ? SUBTYPE_LINK_BYTES : 0);
  }

  private static boolean isSubtypePointer(CacheEntry entry) {
    return entry.type == Type.PTR && DnsSdName.kindOf(entry.name) == DnsSdName.Kind.SUBTYPE;
  }
}
