package org.lanspan.share.internal;

import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** What a name is for, by its labels (RFC 6763 §4.1, §7.1, §9). */
enum Shape {
  TYPE_LIST,
  /** A service type or a subtype, whose PTRs list instances. */
  BROWSE,
  INSTANCE,
  HOST,
  OTHER;

  /** Those of {@code _ipp._tcp.local.}, the root included. */
  private static final int TYPE_LABELS = 4;

  static Shape of(Name name) {
    int labels = name.labels();
    if (!name.subdomain(Names.LOCAL) || labels < TYPE_LABELS - 1) {
      return OTHER;
    }
    if (Names.label(name, labels - 3)[0] != '_') {
      return HOST;
    }
    if (labels < TYPE_LABELS || Names.labelIs(name, labels - TYPE_LABELS, "_dns-sd")) {
      return name.equals(Names.TYPE_LIST) ? TYPE_LIST : OTHER;
    }
    boolean subtype = labels == TYPE_LABELS + 2 && Names.labelIs(name, 1, "_sub");
    return labels == TYPE_LABELS || subtype ? BROWSE : INSTANCE;
  }

  /** The type of an instance or a browse name. */
  static Name typeOf(Name name) {
    return new Name(name, name.labels() - TYPE_LABELS);
  }
}
