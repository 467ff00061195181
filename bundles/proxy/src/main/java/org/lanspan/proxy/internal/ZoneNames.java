package org.lanspan.proxy.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** A link's rich-text zone and its host zone, which may be one (RFC 8766 §5.1, §5.3). */
record ZoneNames(Name services, Name hosts) {
  /** Throws IllegalArgumentException with the cause if the zones cannot be served. */
  static ZoneNames of(String link, ZoneSettings settings, ZoneHost host) {
    ZoneNames names =
        new ZoneNames(
            settings.zone().orElseGet(() -> byDefault(link, host)),
            settings.hostZone().orElseGet(() -> byDefault(link, host)));
    for (Name zone : List.of(names.services, names.hosts)) {
      if (zone.subdomain(Names.LOCAL)) {
        throw new IllegalArgumentException(Names.text(zone) + " is in .local; choose another zone");
      }
      if (host.hostname().subdomain(zone)) {
        throw new IllegalArgumentException(
            Names.text(zone) + " holds this server's name (RFC 8766 §6.2); choose another zone");
      }
    }
    return names;
  }

  private static Name byDefault(String link, ZoneHost host) {
    return Names.child(link.getBytes(UTF_8), host.domain())
        .orElseThrow(
            () -> new IllegalArgumentException("the link's name is too long for a zone; set one"));
  }
}
