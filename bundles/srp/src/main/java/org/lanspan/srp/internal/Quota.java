package org.lanspan.srp.internal;

import static org.lanspan.srp.internal.Rejection.Cause.FULL;
import static org.lanspan.srp.internal.Rejection.Cause.SOURCE_FULL;
import static org.lanspan.srp.internal.Rejection.Cause.TOO_LARGE;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.xbill.DNS.TXTRecord;

/** Bounds the registry in all, by source and by host. What is held may always be refreshed. */
final class Quota {
  static final int MAX_HOST_BYTES = 64 * 1024;

  /** Up to this size it grows even while memory is short. */
  static final int FLOOR_BYTES = 128 * 1024;

  record Limits(int hosts, int hostsPerSource, long bytes) {}

  private final Map<InetAddress, Integer> bySource = new HashMap<>();
  private final Scheduler clock;
  private int hosts;
  private long bytes;

  Quota(Scheduler clock) {
    this.clock = clock;
  }

  /** Follows the registry. */
  void changed(@Nullable Host before, @Nullable Host after) {
    count(before, -1);
    count(after, 1);
  }

  /** Sets aside what a change needs while it is under way. Cancel that once, however it ends. */
  Cancellable reserve(@Nullable Host before, Host after, Limits limits) throws Rejection {
    long size = size(after);
    long growth = Math.max(0, size - (before == null ? 0 : size(before)));
    int newHosts = before == null ? 1 : 0;
    InetAddress source = after.source();
    int arrivals = before != null && before.source().equals(source) ? 0 : 1;
    if (size > MAX_HOST_BYTES) {
      throw TOO_LARGE.because("the host and its services exceed " + MAX_HOST_BYTES / 1024 + " kB");
    }
    if (arrivals > 0 && bySource.getOrDefault(source, 0) >= limits.hostsPerSource()) {
      throw SOURCE_FULL.because("its address has reached 'max_hosts_per_source'");
    }
    if (newHosts > 0 && hosts >= limits.hosts()) {
      throw FULL.because("the registry has reached 'max_hosts'");
    }
    if (growth > 0 && bytes + growth > limits.bytes()) {
      throw FULL.because("the registry has reached 'max_kb'");
    }
    if (growth > 0 && bytes > FLOOR_BYTES && clock.isMemoryShort()) {
      throw FULL.because("memory is short; raise -Xmx in JAVA_OPTS");
    }
    add(newHosts, source, arrivals, growth);
    return () -> add(-newHosts, source, -arrivals, -growth);
  }

  long bytes() {
    return bytes;
  }

  private void count(@Nullable Host host, int sign) {
    if (host != null) {
      add(sign, host.source(), sign, sign * size(host));
    }
  }

  private void add(int moreHosts, InetAddress source, int moreOfSource, long moreBytes) {
    hosts += moreHosts;
    bytes += moreBytes;
    bySource.merge(source, moreOfSource, Integer::sum);
    bySource.remove(source, 0);
  }

  /** An estimate of the heap that it takes, indexes and timer included. */
  private static long size(Host host) {
    long size = 700 + host.name().length() + 120L * host.addresses().size();
    for (Instance instance : host.instances()) {
      size += 220 + instance.name().length();
      Instance.Service service = instance.service();
      if (service != null) {
        size += service.browseNames().stream().mapToLong(name -> 200 + name.length()).sum();
        for (TXTRecord txt : service.txt()) {
          size += 150 + txt.getStringsAsByteArrays().stream().mapToLong(s -> 24 + s.length).sum();
        }
      }
    }
    return size;
  }
}
