package org.lanspan.proxy.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.proxy.internal.translate.RecordTranslator;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * The options of one link's Discovery Proxy zones. A zone that is not named is the link's name
 * below the server's domain.
 */
record ZoneSettings(
    Optional<Name> zone,
    Optional<Name> hostZone,
    int gatherMillis,
    boolean suppressUnusable,
    boolean trimPrinterTxt,
    boolean announceDomains,
    List<Name> fellows) {
  static final int GATHER_MILLIS = 200;
  static final int MAX_GATHER_MILLIS = 3000;
  static final ZoneSettings DEFAULT =
      new ZoneSettings(
          Optional.empty(), Optional.empty(), GATHER_MILLIS, true, false, false, List.of());

  ZoneSettings {
    if (gatherMillis < 0 || gatherMillis > MAX_GATHER_MILLIS) {
      throw new IllegalArgumentException(
          "gather_ms " + gatherMillis + " is not between 0 and " + MAX_GATHER_MILLIS);
    }
    fellows = List.copyOf(fellows);
  }

  /**
   * The translation into the link's rich-text zone and its host zone, which may be one (RFC 8766
   * §5.1, §5.3). Throws IllegalArgumentException with the cause if they cannot be served.
   */
  RecordTranslator translator(String link, ZoneHost server) {
    return new RecordTranslator(
        apex(zone, link, server), apex(hostZone, link, server), trimPrinterTxt);
  }

  private static Name apex(Optional<Name> configured, String link, ZoneHost server) {
    Name apex =
        configured.or(() -> Names.child(link.getBytes(UTF_8), server.domain())).orElse(null);
    if (apex == null) {
      throw new IllegalArgumentException("the link's name is too long for a zone; set one");
    } else if (apex.subdomain(Names.LOCAL)) {
      throw new IllegalArgumentException(Names.text(apex) + " is in .local; choose another zone");
    } else if (server.hostname().subdomain(apex)) {
      throw new IllegalArgumentException(
          Names.text(apex) + " holds this server's name (RFC 8766 §6.2); choose another zone");
    }
    return apex;
  }
}
