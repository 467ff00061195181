package org.lanspan.mdns.internal.querier;

import java.net.InetAddress;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.ClientCounts;
import org.lanspan.common.limit.MemoryBudget;

/** Bounds the questions that are open on a link. */
public final class QuestionQuota {
  public static final int PER_LINK = 4096;
  public static final int PER_CLIENT = 2048;

  /** The last of the link's places are kept for clients that hold few. */
  public static final int RESERVED = 1024;

  static final int FEW = 32;

  private final ClientCounts held = new ClientCounts();
  private final MemoryBudget memory;

  private long refused;

  QuestionQuota(MemoryBudget memory) {
    this.memory = memory;
  }

  boolean take(InetAddress client) {
    int total = held.total();
    boolean scarce = total >= PER_LINK - RESERVED || (total >= RESERVED && memory.isShort());
    int allowed = scarce ? FEW : PER_CLIENT;
    if (total >= PER_LINK || held.of(client) >= allowed) {
      refused++;
      return false;
    }
    held.add(client, 1);
    return true;
  }

  void release(InetAddress client) {
    held.add(client, -1);
  }

  void describe(StatusItem.Builder item) {
    item.counter("refused_questions", refused).gauge("open_questions", held.total());
  }
}
