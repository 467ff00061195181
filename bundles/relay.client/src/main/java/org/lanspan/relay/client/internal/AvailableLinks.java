package org.lanspan.relay.client.internal;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.wire.dso.Tlv;
import org.lanspan.wire.relay.LinkId;
import org.lanspan.wire.relay.RelayTlvs;
import org.xbill.DNS.WireParseException;

/**
 * The links and prefixes that a Discovery Relay has reported as available (§8.8, §8.9), configured
 * here or not.
 */
final class AvailableLinks {
  /** Past this many, only what concerns a configured link is kept. */
  static final int MAX_ENTRIES = 512;

  private final Map<LinkId, List<Prefix>> available = new HashMap<>();
  private long ignored;

  /** A second report of a link replaces its prefixes. */
  void add(LinkId link, List<Tlv> prefixTlvs, boolean configured) throws WireParseException {
    List<Prefix> prefixes = new ArrayList<>();
    for (Tlv tlv : prefixTlvs) {
      Prefix prefix = RelayTlvs.readPrefix(tlv);
      if (isSubnet(prefix) && prefixes.size() < RelayTlvs.MAX_PREFIXES) {
        prefixes.add(prefix);
      }
    }
    if (configured || available.size() < MAX_ENTRIES || available.containsKey(link)) {
      available.put(link, prefixes);
    } else {
      ignored++;
    }
  }

  void remove(LinkId link) {
    available.remove(link);
  }

  void clear() {
    available.clear();
  }

  long ignored() {
    return ignored;
  }

  Set<Family> families(long id) {
    Set<Family> families = EnumSet.allOf(Family.class);
    families.removeIf(family -> !available.containsKey(new LinkId(family, id)));
    return families;
  }

  List<Prefix> prefixes(long id) {
    return Stream.of(Family.values())
        .flatMap(family -> available.getOrDefault(new LinkId(family, id), List.of()).stream())
        .distinct()
        .toList();
  }

  /** A link's subnets are served as clients, so a relay must not pass the Internet off as one. */
  private static boolean isSubnet(Prefix prefix) {
    return prefix.length() >= (prefix.family() == Family.IPV4 ? 8 : 32)
        && !prefix.network().isLinkLocalAddress();
  }
}
