package org.lanspan.api.net;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * Counts what clients hold against a limit for all and a limit for each. Loopback has only the
 * first, since it may be a forwarder with the whole network behind it.
 */
public final class ClientQuota {
  private final Map<InetAddress, Integer> held = new HashMap<>();
  private final int maxEach;
  private final int few;
  private final int floor;
  private final BooleanSupplier memoryShort;
  private int max;
  private int total;

  /** How much of the total was taken while memory was not short. */
  private int beforeShortage;

  public ClientQuota(int max, int maxEach) {
    this(max, maxEach, maxEach, 0, () -> false);
  }

  /**
   * One in which those who hold many cannot lock the others out. The last quarter is for clients
   * that hold fewer than {@code few}. So is all beyond {@code floor} while memory is short, and the
   * total then grows by twice the floor at most, of which the last {@code few} are for a subnet
   * that holds fewer than that.
   */
  public ClientQuota(int max, int maxEach, int few, int floor, BooleanSupplier memoryShort) {
    this.max = max;
    this.maxEach = maxEach;
    this.few = few;
    this.floor = floor;
    this.memoryShort = memoryShort;
  }

  /** What is held beyond a lower limit stays held. */
  public void setMax(int newMax) {
    max = newMax;
  }

  public boolean hasRoom(InetAddress client) {
    return hasRoom(client, isCramped());
  }

  /** Takes one place if there is room, and says whether there was. */
  public boolean take(InetAddress client) {
    boolean cramped = isCramped();
    if (!hasRoom(client, cramped)) {
      return false;
    }
    held.merge(client, 1, Integer::sum);
    total++;
    if (!cramped) {
      beforeShortage = total;
    }
    return true;
  }

  /** Gives back a place that was taken. */
  public void release(InetAddress client) {
    held.computeIfPresent(client, (key, count) -> count == 1 ? null : count - 1);
    total--;
    beforeShortage = Math.min(beforeShortage, total);
  }

  public int total() {
    return total;
  }

  private int heldAround(InetAddress client) {
    Prefix subnet = Prefix.around(client);
    return held.entrySet().stream()
        .filter(each -> subnet.contains(each.getKey()))
        .mapToInt(Map.Entry::getValue)
        .sum();
  }

  private boolean isCramped() {
    return total >= floor && memoryShort.getAsBoolean();
  }

  private boolean hasRoom(InetAddress client, boolean cramped) {
    int own = held.getOrDefault(client, 0);
    if (total >= max) {
      return false;
    } else if (cramped) {
      int left = beforeShortage + 2 * floor - total;
      return own < few && left > 0 && (left > few || heldAround(client) < few);
    }
    return client.isLoopbackAddress() || own < (total < max - max / 4 ? maxEach : few);
  }
}
