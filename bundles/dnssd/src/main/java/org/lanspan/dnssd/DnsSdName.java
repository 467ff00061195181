package org.lanspan.dnssd;

import java.util.StringJoiner;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.Name;

/** Classifies an mDNS name as a service type, an instance, a host and so on (RFC 6763 §4.1, §7). */
public record DnsSdName(Name name, Kind kind) {
  /** Those of {@code _ipp._tcp.local.}, the root included. */
  private static final int TYPE_LABELS = 4;

  private static final Name DEVICE_INFO = Names.parse("_device-info._tcp.local");

  /** What a name is for. */
  public enum Kind {
    /** {@code _services._dns-sd._udp.local}, whose PTRs list service types (§9). */
    TYPE_LIST,
    /** Any other name at or below {@code _dns-sd}, such as a list of browse domains (§11). */
    DOMAIN_LIST,
    /** Such as {@code _ipp._tcp.local}. Some devices use protocols other than _tcp and _udp. */
    SERVICE_TYPE,
    /** Such as {@code _color._sub._ipp._tcp.local}. */
    SUBTYPE,
    /** Such as {@code Laser._ipp._tcp.local}. Some devices end a label at each dot of the name. */
    INSTANCE,
    /** A host name or an alias in {@code .local}. */
    HOST,
    /** A name in {@code in-addr.arpa} or {@code ip6.arpa}. */
    REVERSE,
    /** {@code local}, {@code _tcp.local} and {@code _udp.local}, which own no records. */
    EMPTY_NON_TERMINAL,
    /** A name that Multicast DNS does not speak for (RFC 6762 §3, §4). */
    OUTSIDE
  }

  public static DnsSdName of(Name name) {
    return new DnsSdName(name, kindOf(name));
  }

  public static Kind kindOf(Name name) {
    if (!name.subdomain(Names.LOCAL)) {
      if (!ReverseZones.isReverse(name)) {
        return Kind.OUTSIDE;
      }
      return Names.labelIs(name, 1, "_dns-sd") ? Kind.DOMAIN_LIST : Kind.REVERSE;
    }
    int type = name.labels() - TYPE_LABELS;
    if (type < 0) {
      boolean empty =
          name.equals(Names.LOCAL)
              || Names.labelIs(name, 0, "_tcp")
              || Names.labelIs(name, 0, "_udp");
      return empty ? Kind.EMPTY_NON_TERMINAL : Kind.HOST;
    } else if (name.getLabel(type + 1)[1] != '_') {
      return Kind.HOST;
    } else if (Names.labelIs(name, type, "_dns-sd")) {
      return name.equals(Names.TYPE_LIST) ? Kind.TYPE_LIST : Kind.DOMAIN_LIST;
    } else if (type == 0) {
      return Kind.SERVICE_TYPE;
    }
    return type == 2 && Names.labelIs(name, 1, "_sub") ? Kind.SUBTYPE : Kind.INSTANCE;
  }

  /** Whether its PTRs list instances. */
  public boolean isBrowseName() {
    return kind == Kind.SERVICE_TYPE || kind == Kind.SUBTYPE;
  }

  /** Whether it is a service type or lies below one. */
  public boolean hasServiceType() {
    return isBrowseName() || kind == Kind.INSTANCE;
  }

  /** Whether a PTR from this name to that one lists an instance of this name's own type. */
  public boolean lists(Name instance) {
    return isBrowseName() && kindOf(instance) == Kind.INSTANCE && instance.subdomain(serviceType());
  }

  /** Whether it names the TXT, with no PTR or SRV, in which a host tells its model. */
  public boolean isDeviceInfo() {
    return kind == Kind.INSTANCE && name.subdomain(DEVICE_INFO);
  }

  /** Whether it is an instance that may have an SRV, unlike a device-info name. */
  public boolean isService() {
    return kind == Kind.INSTANCE && !isDeviceInfo();
  }

  /** The device-info name that has this name's first label. */
  public Name deviceInfo() {
    return Names.child(Names.label(name, 0), DEVICE_INFO).orElseThrow();
  }

  /** Such as {@code _ipp._tcp.local}. Only for a name that {@link #hasServiceType}. */
  public Name serviceType() {
    return new Name(name, name.labels() - TYPE_LABELS);
  }

  /** Such as {@code _ipp._tcp}, safe to show. Only for a name that {@link #hasServiceType}. */
  public String serviceTypeText() {
    return Names.text(Names.move(serviceType(), Names.LOCAL, Name.root).orElseThrow());
  }

  /** Whether its service runs over TCP (§7). Only for a name that {@link #hasServiceType}. */
  public boolean isTcp() {
    return Names.labelIs(name, name.labels() - TYPE_LABELS + 1, "_tcp");
  }

  /** What comes before the service type, safe to show. */
  public String instanceText() {
    StringJoiner text = new StringJoiner(".");
    for (int label = 0; label < name.labels() - TYPE_LABELS; label++) {
      text.add(SafeText.of(Names.label(name, label)));
    }
    return text.toString();
  }
}
