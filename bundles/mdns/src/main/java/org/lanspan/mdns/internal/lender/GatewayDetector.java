package org.lanspan.mdns.internal.lender;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.mdns.internal.link.GatewayMark;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.RecentKeys;
import org.xbill.DNS.Type;

/**
 * Recognises other sharing gateways' questions, and records that a gateway has copied from another
 * link, by the {@link GatewayMark}.
 */
public final class GatewayDetector {
  public static final int MAX_HOSTS = 16;

  /** Longer than a reflector's cache holds a copy with the usual TTLs. */
  private static final long MEMORY_MILLIS = 7_200_000;

  private final RecentKeys<InetAddress> gateways;

  /** Hosts that have sent copies. A reflector also answers from its cache, without the mark. */
  private final RecentKeys<InetAddress> copiers;

  private long copiesHeard;

  GatewayDetector(Scheduler clock) {
    gateways = new RecentKeys<>(clock, MEMORY_MILLIS, MAX_HOSTS);
    copiers = new RecentKeys<>(clock, MEMORY_MILLIS, MAX_HOSTS);
  }

  /** A gateway's plain browse has no mark, and is known by its sender and its form. */
  boolean isGatewayQuery(InetSocketAddress sender, MdnsPacket query) {
    if (GatewayMark.isMarkedQuery(query)) {
      gateways.add(sender.getAddress());
      return true;
    }
    return gateways.contains(sender.getAddress())
        && sender.getPort() == MulticastLink.PORT
        && query.questions().size() == 1
        && query.questions().get(0).type() == Type.PTR
        && query.answers().isEmpty();
  }

  /** The records of a response that are devices' own. */
  List<Resource> withoutCopies(InetAddress sender, List<Resource> resources) {
    boolean marked = resources.stream().anyMatch(it -> GatewayMark.isCopyRecord(it.record()));
    if (marked) {
      copiers.add(sender);
    } else if (!copiers.contains(sender)) {
      return resources;
    }
    List<Resource> originals = new ArrayList<>();
    for (Resource resource : resources) {
      long ttl = resource.record().getTTL();
      if (ttl == 0 ? !marked : ttl != GatewayMark.copyTtl(ttl)) {
        originals.add(resource);
      } else if (!GatewayMark.isCopyRecord(resource.record())) {
        copiesHeard++;
      }
    }
    return originals;
  }

  void describe(StatusItem.Builder item) {
    item.counter("lent_records_heard", copiesHeard);
  }
}
