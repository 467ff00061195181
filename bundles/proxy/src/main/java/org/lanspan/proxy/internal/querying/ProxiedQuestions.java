package org.lanspan.proxy.internal.querying;

import org.lanspan.api.mdns.Question;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.DnsSdName.Kind;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/**
 * Classifies a question: whether an mDNS device could answer it at all, and whether one host or
 * many would.
 */
public final class ProxiedQuestions {
  private static final Name DNS_SD = Names.parse("_dns-sd._udp.local");

  private ProxiedQuestions() {}

  /** Whether several devices may each hold a part of the answer. */
  public static boolean isShared(Question question) {
    return question.type() == Type.ANY
        || (question.type() == Type.PTR && question.name().subdomain(Names.LOCAL));
  }

  /** Whether it asks for an instance's own address, which it has if it is its SRV's target. */
  public static boolean isForInstanceAddress(Question question) {
    return isForAddress(question) && DnsSdName.kindOf(question.name()) == Kind.INSTANCE;
  }

  /** Whether one host would answer, whose address shows that it has heard the question. */
  public static boolean isForHost(Question question) {
    return isForInstanceAddress(question)
        || (DnsSdName.kindOf(question.name()) == Kind.HOST && !isShared(question));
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
  public static boolean mayExist(Question question) {
    Name name = question.name();
    int type = question.type();
    if (type != Type.ANY && !isProxied(type)) {
      return false;
    }
    if (!name.subdomain(Names.LOCAL)) {
      return ReverseZones.isAddress(name) && (type == Type.PTR || type == Type.ANY);
    }
    Kind kind = DnsSdName.kindOf(name);
    if (kind == Kind.HOST || kind == Kind.EMPTY_NON_TERMINAL) {
      return kind == Kind.HOST;
    }
    if (name.equals(DNS_SD) || (name.labels() == 5 && Names.labelIs(name, 0, "_sub"))) {
      return type == Type.SRV || type == Type.TXT;
    }
    return type != Type.HTTPS && (kind == Kind.INSTANCE || !isForAddress(question));
  }

  private static boolean isForAddress(Question question) {
    return question.type() == Type.A || question.type() == Type.AAAA;
  }
}
