package org.lanspan.share.internal.route;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Collects what is to be said for one shared name now: its records, the names that they depend on,
 * whether it is shown, and when to look again.
 */
final class NameAnswer {
  /** Those of the name itself. */
  final List<Record> records = new ArrayList<>(2);

  /** The PTRs that list it. */
  List<Record> shared = List.of();

  /** The addresses that resolve a service. Its host's loan says them. */
  List<Record> hostAddresses = List.of();

  /** Address types of which the host has records, none of them usable. */
  Set<Integer> unusableTypes = Set.of();

  /** The hosts and aliases that must be answered for before it is. */
  List<Name> hosts = List.of();

  /** All the names that go with it; null while its records do not tell. */
  @Nullable List<Name> uses;

  /** Whether the records are all that a client would ask for. */
  boolean whole = true;

  /** Whether it waits for a record or for its host, and says nothing meanwhile. */
  boolean withheld;

  /** Whether its records show that no client may see it. */
  boolean hidden;

  /** The earliest future time that {@link #hasCome} was asked about. */
  long lookAgainAt = Long.MAX_VALUE;

  private final long now;

  NameAnswer(long now) {
    this.now = now;
  }

  /** Whether that time has come. If not, the answer is to be worked out again then. */
  boolean hasCome(long time) {
    if (time > now) {
      lookAgainAt = Math.min(lookAgainAt, time);
    }
    return time <= now;
  }
}
