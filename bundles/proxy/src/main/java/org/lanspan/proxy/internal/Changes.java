package org.lanspan.proxy.internal;

import java.util.function.BooleanSupplier;
import org.lanspan.api.loop.Scheduler;
import org.xbill.DNS.Name;

/** The names that have changed lately, so that an answer outlasts the changes of other names. */
final class Changes {
  /** An answer that is not asked for within this many changes is worked out again. */
  static final int REMEMBERED = 512;

  private final Scheduler clock;
  private final int[] hashes = new int[REMEMBERED];
  private long count;

  Changes(Scheduler clock) {
    this.clock = clock;
  }

  void add(Name name) {
    hashes[(int) (count++ % REMEMBERED)] = name.hashCode();
  }

  void addEverything() {
    count += REMEMBERED + 1;
  }

  /** True until that time, or until a name of the footprint changes. */
  BooleanSupplier spare(Footprint footprint, long until) {
    return new BooleanSupplier() {
      private long seen = count;

      @Override
      public boolean getAsBoolean() {
        for (; seen < count; seen++) {
          if (count - seen > REMEMBERED || footprint.holds(hashes[(int) (seen % REMEMBERED)])) {
            return false;
          }
        }
        return clock.now() < until;
      }
    };
  }
}
