package org.lanspan.proxy.internal;

import java.util.Arrays;
import java.util.Set;
import org.xbill.DNS.Name;

/**
 * The names that an answer rests on, in four bytes each. It may take another name for one of them,
 * which costs only a second look.
 */
final class Footprint {
  static final Footprint NONE = new Footprint(new int[0], false);
  private static final Footprint EVERYTHING = new Footprint(new int[0], true);
  static final int MAX_BRIEF_NAMES = 256;

  private final int[] hashes;
  private final boolean everything;

  private Footprint(int[] hashes, boolean everything) {
    this.hashes = hashes;
    this.everything = everything;
  }

  static Footprint of(Set<Name> names) {
    int[] hashes = new int[names.size()];
    int next = 0;
    for (Name name : names) {
      hashes[next++] = name.hashCode();
    }
    Arrays.sort(hashes);
    return new Footprint(hashes, false);
  }

  /** For what thousands may hold at once. With too many names, it takes in every name. */
  static Footprint brief(Set<Name> names) {
    return names.size() > MAX_BRIEF_NAMES ? EVERYTHING : of(names);
  }

  boolean holds(int hash) {
    return everything || Arrays.binarySearch(hashes, hash) >= 0;
  }

  boolean touches(Set<Name> names) {
    for (Name name : names) {
      if (holds(name.hashCode())) {
        return true;
      }
    }
    return false;
  }
}
