package org.lanspan.proxy.internal.cache;

import java.util.function.BooleanSupplier;
import org.lanspan.api.loop.Scheduler;
import org.xbill.DNS.Name;

/**
 * Remembers which cached names have changed lately, so that an answer can be reused until a name
 * that it depends on changes.
 */
public final class RecentNameChanges {
  /** An answer that is not asked for within this many changes is worked out again. */
  public static final int REMEMBERED = 512;

  private final Scheduler clock;
  private final int[] hashes = new int[REMEMBERED];
  private long count;

  RecentNameChanges(Scheduler clock) {
    this.clock = clock;
  }

  void add(Name name) {
    hashes[(int) (count++ % REMEMBERED)] = name.hashCode();
  }

  void addEverything() {
    count += REMEMBERED + 1;
  }

  /** True until that time, or until one of the names changes. */
  public BooleanSupplier unchangedUntil(ConsultedNames consulted, long until) {
    return new BooleanSupplier() {
      private long seen = count;

      @Override
      public boolean getAsBoolean() {
        for (; seen < count; seen++) {
          if (count - seen > REMEMBERED || consulted.holds(hashes[(int) (seen % REMEMBERED)])) {
            return false;
          }
        }
        return clock.now() < until;
      }
    };
  }
}
