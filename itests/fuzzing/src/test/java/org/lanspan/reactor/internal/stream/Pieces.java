package org.lanspan.reactor.internal.stream;

import java.util.Arrays;

/** The sizes in which bytes move: a plan, round and round, and in the end without limit. */
final class Pieces {
  static final int PLAN_BYTES = 4;
  private static final int[] SIZES = {1, 0, 2, 3, 4, 5, 6, 19, 100, 1460, 16_384, 65_536};
  private static final int PLANNED = 200;

  private final byte[] plan;
  private int taken;

  private Pieces(byte[] plan, int taken) {
    this.plan = plan;
    this.taken = taken;
  }

  /** By the first bytes of the input. */
  static Pieces plannedBy(byte[] input) {
    return new Pieces(Arrays.copyOf(input, PLAN_BYTES), 0);
  }

  static Pieces whole() {
    return new Pieces(new byte[0], PLANNED);
  }

  /** What follows the plan. */
  static byte[] rest(byte[] input) {
    return Arrays.copyOfRange(input, Math.min(input.length, PLAN_BYTES), input.length);
  }

  int next(int most) {
    return taken >= PLANNED
        ? most
        : Math.min(most, SIZES[(plan[taken++ % plan.length] & 0xFF) % SIZES.length]);
  }
}
