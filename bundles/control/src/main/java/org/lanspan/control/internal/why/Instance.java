package org.lanspan.control.internal.why;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.lanspan.wire.Names;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;

/**
 * A service instance as its source knows it.
 *
 * @param listed whether a PTR points to it, so that a browse finds it
 * @param outside whether its host is outside {@code .local}, so that ordinary DNS has its addresses
 */
record Instance(
    Name name,
    boolean listed,
    Optional<SRVRecord> srv,
    List<InetAddress> addresses,
    boolean outside) {
  /** Of a name such as {@code _ipp._tcp.local}, with the root. */
  static final int TYPE_LABELS = 4;

  static boolean isInstanceName(Name name) {
    int type = name.labels() - TYPE_LABELS;
    return type > 0
        && name.subdomain(Names.LOCAL)
        && Names.label(name, type)[0] == '_'
        && Names.label(name, type + 1)[0] == '_';
  }

  static String typeText(Name type) {
    return Names.text(Names.move(type, Names.LOCAL, Name.root).orElse(type));
  }

  /** Some devices send a dot in their name as the end of a label. */
  String title() {
    StringBuilder title = new StringBuilder(SafeText.of(Names.label(name, 0)));
    for (int label = 1; label < name.labels() - TYPE_LABELS; label++) {
      title.append('.').append(SafeText.of(Names.label(name, label)));
    }
    return title.toString();
  }

  String type() {
    return typeText(new Name(name, name.labels() - TYPE_LABELS));
  }

  String host() {
    return srv.map(record -> Names.text(record.getTarget())).orElse("");
  }

  int port() {
    return srv.map(SRVRecord::getPort).orElse(0);
  }

  /** RFC 6763 §7. */
  String protocol() {
    return Names.labelIs(name, name.labels() - TYPE_LABELS + 1, "_tcp") ? "TCP" : "UDP";
  }
}
