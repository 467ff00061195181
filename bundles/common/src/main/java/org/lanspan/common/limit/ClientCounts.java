package org.lanspan.common.limit;

import java.net.InetAddress;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.lanspan.api.net.Prefix;

/**
 * Counts how much of something clients hold: in all, by {@linkplain Prefix#around subnet} and by
 * address. Who is refused or gives way at a limit is for its user to say.
 */
public final class ClientCounts {
  private final Map<InetAddress, Integer> byAddress = new HashMap<>();
  private final Map<Prefix, Integer> bySubnet = new HashMap<>();
  private int total;

  /** A negative amount gives back what was added. A client that holds nothing takes no memory. */
  public void add(InetAddress client, int amount) {
    total += amount;
    add(byAddress, client, amount);
    add(bySubnet, Prefix.around(client), amount);
  }

  public int total() {
    return total;
  }

  public int of(InetAddress client) {
    return byAddress.getOrDefault(client, 0);
  }

  public int of(Prefix subnet) {
    return bySubnet.getOrDefault(subnet, 0);
  }

  /** The client that holds the most. The total must not be zero. */
  public InetAddress largestClient() {
    return Collections.max(byAddress.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** The subnet that holds the most. The total must not be zero. */
  public Prefix largestSubnet() {
    return Collections.max(bySubnet.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private static <K> void add(Map<K, Integer> counts, K key, int amount) {
    counts.merge(key, amount, Integer::sum);
    counts.remove(key, 0);
  }
}
