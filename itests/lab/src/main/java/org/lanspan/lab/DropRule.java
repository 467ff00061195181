package org.lanspan.lab;

import java.util.UUID;

/** One nftables rule that silently drops packets as they arrive at a host. */
public final class DropRule implements AutoCloseable {
  private final Host host;
  private final String table = "inet t" + UUID.randomUUID().toString().replace("-", "");

  DropRule(Host host, String match) {
    this.host = host;
    host.run(
        "nft",
        "add table %1$s; add chain %1$s input { type filter hook input priority 0; }; add rule %1$s input %2$s drop"
            .formatted(table, match));
  }

  @Override
  public void close() {
    host.run("nft", "delete table " + table);
  }
}
