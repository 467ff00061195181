package org.lanspan.proxy.internal;

import java.util.List;
import java.util.Optional;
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
}
