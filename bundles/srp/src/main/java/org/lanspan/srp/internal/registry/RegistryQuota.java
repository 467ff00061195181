package org.lanspan.srp.internal.registry;

import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.FULL;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.SOURCE_FULL;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.TOO_LARGE;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.common.limit.ClientCounts;
import org.lanspan.common.limit.MemoryBudget;
import org.xbill.DNS.TXTRecord;

/**
 * Limits the hosts and memory of the SRP registry: in all, for each source address and for each
 * host. What is held may always be refreshed.
 */
public final class RegistryQuota {
  static final int MAX_HOST_BYTES = 64 * 1024;

  /** Up to this size it grows even while memory is short. */
  static final int FLOOR_BYTES = 128 * 1024;

  public record Limits(int hosts, int hostsPerSource, long bytes) {}

  private final ClientCounts bySource = new ClientCounts();
  private final MemoryBudget memory;
  private int hosts;
  private long bytes;

  public RegistryQuota(MemoryBudget memory) {
    this.memory = memory;
  }

  /** Follows the registry. */
  public void changed(@Nullable RegisteredHost before, @Nullable RegisteredHost after) {
    if (before != null) {
      add(-1, before.source(), -1, -size(before));
    }
    if (after != null) {
      add(1, after.source(), 1, size(after));
    }
  }

  /** Sets aside what a change needs while it is under way. Cancel that once, however it ends. */
  public Cancellable reserve(@Nullable RegisteredHost before, RegisteredHost after, Limits limits)
      throws UpdateRejection {
    long size = size(after);
    long growth = Math.max(0, size - (before == null ? 0 : size(before)));
    int newHosts = before == null ? 1 : 0;
    InetAddress source = after.source();
    int arrivals = before != null && before.source().equals(source) ? 0 : 1;
    if (size > MAX_HOST_BYTES) {
      throw TOO_LARGE.because("the host and its services exceed " + MAX_HOST_BYTES / 1024 + " kB");
    }
    if (arrivals > 0 && bySource.of(source) >= limits.hostsPerSource()) {
      throw SOURCE_FULL.because("its address has reached 'max_hosts_per_source'");
    }
    if (newHosts > 0 && hosts >= limits.hosts()) {
      throw FULL.because("the registry has reached 'max_hosts'");
    }
    if (growth > 0 && bytes + growth > limits.bytes()) {
      throw FULL.because("the registry has reached 'max_kb'");
    }
    if (growth > 0 && bytes > FLOOR_BYTES && memory.isShort()) {
      throw FULL.because("memory is short; raise -Xmx in JAVA_OPTS");
    }
    add(newHosts, source, arrivals, growth);
    return () -> add(-newHosts, source, -arrivals, -growth);
  }

  public long bytes() {
    return bytes;
  }

  private void add(int moreHosts, InetAddress source, int moreOfSource, long moreBytes) {
    hosts += moreHosts;
    bytes += moreBytes;
    bySource.add(source, moreOfSource);
  }

  /** An estimate of the heap that it takes, indexes and timer included. */
  private static long size(RegisteredHost host) {
    long size = 700 + host.name().length() + 120L * host.addresses().size();
    for (RegisteredInstance instance : host.instances()) {
      size += 220 + instance.name().length();
      RegisteredInstance.Service service = instance.service();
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
