package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;

/** Bounds the questions that are open on a link. */
public final class QuestionQuota {
  public static final int PER_LINK = 4096;
  public static final int PER_CLIENT = 2048;

  /** The last of the link's places are kept for clients that hold few. */
  public static final int RESERVED = 1024;

  static final int FEW = 32;

  private final Map<InetAddress, Integer> held = new HashMap<>();
  private final Scheduler clock;
  private int total;
  private long refused;

  QuestionQuota(Scheduler clock) {
    this.clock = clock;
  }

  boolean take(InetAddress client) {
    boolean scarce = total >= PER_LINK - RESERVED || (total >= RESERVED && clock.isMemoryShort());
    int allowed = scarce ? FEW : PER_CLIENT;
    if (total >= PER_LINK || held.getOrDefault(client, 0) >= allowed) {
      refused++;
      return false;
    }
    held.merge(client, 1, Integer::sum);
    total++;
    return true;
  }

  void release(InetAddress client) {
    held.computeIfPresent(client, (key, count) -> count == 1 ? null : count - 1);
    total--;
  }

  void describe(StatusItem.Builder item) {
    item.counter("refused_questions", refused).gauge("open_questions", total);
  }
}
