package org.lanspan.mdns.internal;

import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/** What the shape of a name says about its records (RFC 6763). */
final class DnsSd {
  /** Those of {@code _ipp._tcp.local.}, the root included. */
  private static final int TYPE_LABELS = 4;

  private DnsSd() {}

  /** Whether Multicast DNS may speak for it (RFC 6762 §3, §4). */
  static boolean isLinkName(Name name) {
    return name.subdomain(Names.LOCAL) || ReverseZones.isReverse(name);
  }

  static boolean isServiceType(Name name) {
    return name.labels() == TYPE_LABELS && isBelowProtocol(name);
  }

  static boolean isSubtype(Name name) {
    return name.labels() == TYPE_LABELS + 2 && Names.labelIs(name, 1, "_sub");
  }

  /** Whether it lies below {@code _tcp.local} or {@code _udp.local}. */
  static boolean isBelowProtocol(Name name) {
    int protocol = name.labels() - 3;
    return protocol > 0
        && (Names.labelIs(name, protocol, "_tcp") || Names.labelIs(name, protocol, "_udp"));
  }

  /** Whether an instance has just one such record, whatever its cache-flush bit says. */
  static boolean describesInstance(int type) {
    return type == Type.SRV || type == Type.TXT;
  }

  /** Whether one host owns the set. Devices get the bit wrong in both directions. */
  static boolean isUnique(Name name, int type, boolean cacheFlush) {
    if (type == Type.PTR) {
      return cacheFlush && ReverseZones.isReverse(name) && !isBelowDomainList(name);
    }
    return cacheFlush || describesInstance(type) || type == Type.NSEC;
  }

  private static boolean isBelowDomainList(Name name) {
    return Names.labelIs(name, 1, "_dns-sd");
  }
}
