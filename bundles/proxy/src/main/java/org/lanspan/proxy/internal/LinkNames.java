package org.lanspan.proxy.internal;

import org.lanspan.api.mdns.Question;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/** What the shape of a name on the link says of its records. */
final class LinkNames {
  private static final Name DNS_SD = Names.parse("_dns-sd._udp.local");

  private LinkNames() {}

  static boolean isLocal(Name name) {
    return name.subdomain(Names.LOCAL);
  }

  /** A service type or anything below one. Some devices use protocols other than _tcp and _udp. */
  static boolean isService(Name name) {
    int protocol = name.labels() - 3;
    return protocol > 0 && isLocal(name) && name.getLabel(protocol)[1] == '_';
  }

  static boolean isHost(Name name) {
    return isLocal(name) && !isService(name);
  }

  /** Whether a PTR of this name lists instances: a service type or a subtype (RFC 6763 §7.1). */
  static boolean listsInstances(Name name) {
    return isService(name) && !name.subdomain(DNS_SD);
  }

  /** Whether several devices may each hold a part of the answer. */
  static boolean isShared(Question question) {
    return question.type() == Type.ANY || (question.type() == Type.PTR && isLocal(question.name()));
  }

  /** Records about zones and signatures are the server's to make, whatever a device says. */
  static boolean isProxied(int type) {
    return switch (type) {
      case Type.SOA, Type.NS, Type.DS, Type.DNSKEY, Type.RRSIG, Type.NSEC, Type.NSEC3 -> false;
      default -> type != 0 && Type.isRR(type);
    };
  }

  /**
   * Whether a device could answer. A resolver that minimises names (RFC 9156) asks for the
   * addresses of each ancestor of a service, and would wait six seconds at each.
   */
  static boolean mayExist(Question question) {
    Name name = question.name();
    int type = question.type();
    if (type != Type.ANY && !isProxied(type)) {
      return false;
    }
    if (!isLocal(name)) {
      return ReverseZones.isAddress(name) && (type == Type.PTR || type == Type.ANY);
    }
    if (name.labels() == 3) {
      return !Names.labelIs(name, 0, "_tcp") && !Names.labelIs(name, 0, "_udp");
    }
    boolean emptyNonTerminal =
        name.equals(DNS_SD) || (name.labels() == 5 && Names.labelIs(name, 0, "_sub"));
    boolean ofHost = type == Type.A || type == Type.AAAA || type == Type.HTTPS;
    return !isService(name)
        || !(ofHost || (emptyNonTerminal && type != Type.SRV && type != Type.TXT));
  }
}
