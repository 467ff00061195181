package org.lanspan.proxy.internal.cache;

import java.util.Arrays;
import java.util.Set;
import org.xbill.DNS.Name;

/**
 * Holds the hashes of the names that were read for an answer, to tell whether a cache change
 * affects it. It may take another name for one of them, which costs only a second look.
 */
public final class ConsultedNames {
  public static final ConsultedNames NONE = new ConsultedNames(new int[0], false);
  private static final ConsultedNames EVERYTHING = new ConsultedNames(new int[0], true);
  public static final int MAX_BOUNDED_NAMES = 256;

  private final int[] hashes;
  private final boolean everything;

  private ConsultedNames(int[] hashes, boolean everything) {
    this.hashes = hashes;
    this.everything = everything;
  }

  public static ConsultedNames of(Set<Name> names) {
    int[] hashes = new int[names.size()];
    int next = 0;
    for (Name name : names) {
      hashes[next++] = name.hashCode();
    }
    Arrays.sort(hashes);
    return new ConsultedNames(hashes, false);
  }

  /** For answers of which thousands are kept. With too many names, it matches every name. */
  public static ConsultedNames bounded(Set<Name> names) {
    return names.size() > MAX_BOUNDED_NAMES ? EVERYTHING : of(names);
  }

  boolean holds(int hash) {
    return everything || Arrays.binarySearch(hashes, hash) >= 0;
  }

  public boolean includesAny(Set<Name> names) {
    for (Name name : names) {
      if (holds(name.hashCode())) {
        return true;
      }
    }
    return false;
  }
}
