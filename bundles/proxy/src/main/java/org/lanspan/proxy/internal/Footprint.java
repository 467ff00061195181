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
  static final Footprint EVERYTHING = new Footprint(new int[0], true);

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

  boolean touches(Set<Name> names) {
    for (Name name : names) {
      if (everything || Arrays.binarySearch(hashes, name.hashCode()) >= 0) {
        return true;
      }
    }
    return false;
  }
}
