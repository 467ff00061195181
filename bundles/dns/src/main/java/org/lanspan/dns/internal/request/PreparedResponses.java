package org.lanspan.dns.internal.request;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Client;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.dns.internal.access.ClientAccess.Requester;
import org.lanspan.dns.internal.message.QueryShape;
import org.lanspan.wire.DnsHeader;

/**
 * Caches encoded DNS responses, so that a repeated query is answered without being parsed. The key
 * is everything that a response depends on: the sender, the client subnet that it names, the
 * question's exact bytes, the flags and the size limit. A hit allocates nothing. A key has few
 * places where it can be, so no choice of names makes a search long.
 */
final class PreparedResponses {
  static final int BUDGET_BYTES = 3 << 20;

  /** The entry, the array's header, and a guess at what its validity test holds. */
  private static final int OVERHEAD_BYTES = 128;

  private static final int FLOOR_BYTES = 128 * 1024;
  private static final int SLOTS = 1 << 15;
  private static final int PROBES = 8;
  private static final long SWEEP_MILLIS = 60_000;
  private static final byte[] NO_SUBNET = {};
  private static final Entry[] NO_SLOTS = {};

  /** The response holds the question, so the key takes no room of its own. */
  private static final class Entry {
    final int hash;
    final int variant;
    final Requester sender;
    final byte[] subnet;
    final byte[] response;
    final BooleanSupplier current;
    boolean used = true;

    Entry(
        int hash,
        int variant,
        Requester sender,
        byte[] subnet,
        byte[] response,
        BooleanSupplier current) {
      this.hash = hash;
      this.subnet = subnet;
      this.variant = variant;
      this.sender = sender;
      this.response = response;
      this.current = current;
    }
  }

  private final Scheduler clock;
  private final MemoryBudget memory;
  private final QueryShape shape;
  private final int budget;
  private @Nullable Entry[] slots = NO_SLOTS;
  private Cancellable sweep = Cancellable.DONE;
  private int hand;
  private int bytes;
  private long evicted;

  /**
   * Makes an empty store.
   *
   * @param handledOption the EDNS options that change what is done with a query
   */
  PreparedResponses(Scheduler clock, MemoryBudget memory, int budget, IntPredicate handledOption) {
    this.clock = clock;
    this.memory = memory;
    this.budget = budget;
    shape = new QueryShape(handledOption);
  }

  /** The response with some other ID, not to be changed; or null. */
  byte @Nullable [] find(byte[] query, int length, Requester sender, Transport transport) {
    int end = QueryShape.questionEnd(query, length);
    int variant = shape.variant(query, end, length, transport);
    if (variant == QueryShape.UNUSUAL || bytes == 0) {
      return null;
    }
    int subnet = QueryShape.subnetAt(query, end, variant);
    int slot =
        slotOf(query, end, subnet, hash(query, end, subnet, variant, sender), variant, sender);
    Entry entry = slot < 0 ? null : slots[slot];
    if (entry == null) {
      return null;
    }
    if (!SafeCallback.holds(entry.current)) {
      drop(slot);
      return null;
    }
    entry.used = true;
    return entry.response;
  }

  void keep(
      byte[] query,
      Requester sender,
      Transport transport,
      byte[] response,
      BooleanSupplier current) {
    int end = QueryShape.questionEnd(query, query.length);
    int variant = shape.variant(query, end, query.length, transport);
    if (variant == QueryShape.UNUSUAL || cost(response) > budget || !SafeCallback.holds(current)) {
      return;
    }
    if (bytes > FLOOR_BYTES && memory.isShort()) {
      return;
    }
    if (slots.length == 0) {
      slots = new Entry[SLOTS];
      sweep = clock.after(SWEEP_MILLIS, this::sweep);
    }
    int subnet = QueryShape.subnetAt(query, end, variant);
    int hash = hash(query, end, subnet, variant, sender);
    int slot = slotOf(query, end, subnet, hash, variant, sender);
    slot = slot < 0 ? freeSlot(hash) : slot;
    drop(slot);
    while (bytes + cost(response) > budget) {
      hand = (hand + 1) % SLOTS;
      evicted += age(hand) ? 1 : 0;
    }
    byte[] named =
        subnet == 0
            ? NO_SUBNET
            : Arrays.copyOfRange(query, subnet, QueryShape.subnetEnd(query, subnet));
    slots[slot] = new Entry(hash, variant, sender, named, response, current);
    bytes += cost(response);
  }

  void clear() {
    sweep.cancel();
    slots = NO_SLOTS;
    bytes = 0;
  }

  int bytes() {
    return bytes;
  }

  long evicted() {
    return evicted;
  }

  private int slotOf(byte[] query, int end, int subnet, int hash, int variant, Requester sender) {
    for (int probe = 0; probe < PROBES; probe++) {
      int slot = (hash + probe) & (SLOTS - 1);
      Entry entry = slots[slot];
      if (entry != null
          && entry.hash == hash
          && entry.variant == variant
          && isSame(entry.sender, sender)
          && Arrays.equals(
              query,
              subnet,
              QueryShape.subnetEnd(query, subnet),
              entry.subnet,
              0,
              entry.subnet.length)
          && entry.response.length >= end
          && Arrays.equals(query, DnsHeader.BYTES, end, entry.response, DnsHeader.BYTES, end)) {
        return slot;
      }
    }
    return -1;
  }

  /** Unlike the records' own test, it tells equal link-local addresses on two links apart. */
  private static boolean isSame(Requester one, Requester other) {
    Client ones = one.client();
    Client others = other.client();
    return one.forwarder() == other.forwarder()
        && ones.knownBits() == others.knownBits()
        && ones.sameRealm() == others.sameRealm()
        && ones.address().equals(others.address())
        && Addresses.scope(ones.address()) == Addresses.scope(others.address());
  }

  private int freeSlot(int hash) {
    for (int probe = 0; probe < PROBES; probe++) {
      if (slots[(hash + probe) & (SLOTS - 1)] == null) {
        return (hash + probe) & (SLOTS - 1);
      }
    }
    evicted++;
    return hash & (SLOTS - 1);
  }

  /** Drops the slot's entry if nobody has used it since the last time. */
  private boolean age(int slot) {
    Entry entry = slots[slot];
    if (entry == null) {
      return false;
    }
    boolean unused = !entry.used;
    entry.used = false;
    if (unused) {
      drop(slot);
    }
    return unused;
  }

  /** An idle server ends up with no table and no timer. */
  private void sweep() {
    for (int slot = 0; slot < SLOTS; slot++) {
      age(slot);
    }
    if (bytes == 0) {
      clear();
    } else {
      sweep = clock.after(SWEEP_MILLIS, this::sweep);
    }
  }

  private void drop(int slot) {
    Entry entry = slots[slot];
    if (entry != null) {
      bytes -= cost(entry.response);
      slots[slot] = null;
    }
  }

  private static int cost(byte[] response) {
    return response.length + OVERHEAD_BYTES;
  }

  private static int hash(byte[] query, int end, int subnet, int variant, Requester sender) {
    int hash = variant * 31 + sender.client().address().hashCode();
    for (int at = DnsHeader.BYTES; at < end; at++) {
      hash = hash * 131 + query[at];
    }
    for (int at = subnet, last = QueryShape.subnetEnd(query, subnet); at < last; at++) {
      hash = hash * 131 + query[at];
    }
    hash *= 0x9E3779B1;
    return hash ^ (hash >>> 16);
  }
}
