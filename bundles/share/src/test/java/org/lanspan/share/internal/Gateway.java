package org.lanspan.share.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;
import org.lanspan.testkit.VirtualClock;

/** Lanspan's {@code mdns} and {@code share} on some links. */
final class Gateway {
  final Map<VirtualSubnet, VirtualSubnet.Node> nodes = new LinkedHashMap<>();
  ShareRoutes sharing;
  private final VirtualClock clock;
  private final List<VirtualSubnet> subnets;
  private final int host;
  private List<Share> shares;

  Gateway(VirtualClock clock, List<VirtualSubnet> subnets, int host, Share... shares) {
    this.clock = clock;
    this.subnets = subnets;
    this.host = host;
    this.shares = List.of(shares);
    start();
  }

  /** With empty caches. */
  void start() {
    subnets.forEach(subnet -> nodes.put(subnet, subnet.node(host)));
    startSharing();
  }

  void startSharing() {
    sharing = new ShareRoutes(clock, clock::isMemoryShort);
    for (VirtualSubnet.Node node : nodes.values()) {
      sharing.add(node.engine.querier());
      sharing.addLender(node.engine.lender());
    }
    apply(shares.toArray(Share[]::new));
  }

  void stop() {
    sharing.close();
    nodes.values().forEach(node -> node.engine.close());
  }

  void apply(Share... next) {
    shares = List.of(next);
    sharing.setRules(
        new Rules(
            subnets.stream().collect(Collectors.toMap(it -> it.name, it -> List.of(it.prefix))),
            shares));
  }

  StatusItem status() {
    return sharing.status().get(0);
  }
}
