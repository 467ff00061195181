package org.lanspan.api.net;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;

/**
 * Counts what clients hold against a limit for all and a limit for each. Loopback has only the
 * first, since it may be a forwarder with the whole network behind it.
 */
public final class ClientQuota {
  private final Map<InetAddress, Integer> held = new HashMap<>();
  private final int maxEach;
  private int max;
  private int total;

  public ClientQuota(int max, int maxEach) {
    this.max = max;
    this.maxEach = maxEach;
  }

  /** What is held beyond a lower limit stays held. */
  public void setMax(int newMax) {
    max = newMax;
  }

  public boolean hasRoom(InetAddress client) {
    return total < max && (client.isLoopbackAddress() || held.getOrDefault(client, 0) < maxEach);
  }

  /** Takes one place if there is room, and says whether there was. */
  public boolean take(InetAddress client) {
    if (!hasRoom(client)) {
      return false;
    }
    held.merge(client, 1, Integer::sum);
    total++;
    return true;
  }

  /** Gives back a place that was taken. */
  public void release(InetAddress client) {
    held.computeIfPresent(client, (key, count) -> count == 1 ? null : count - 1);
    total--;
  }

  public int total() {
    return total;
  }
}
