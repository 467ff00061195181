package org.lanspan.dns.internal;

import java.util.List;
import org.lanspan.api.server.Sections;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Rcode;

/**
 * What a response says.
 *
 * @param reason the text of an Extended DNS Error (RFC 8914), or empty for none
 */
record Outcome(int rcode, Sections sections, int extendedError, String reason) {
  private static final Sections EMPTY = new Sections(List.of(), List.of(), List.of());

  static Outcome of(Sections sections, String reason) {
    return new Outcome(Rcode.NOERROR, sections, ExtendedErrorCodeOption.OTHER, reason);
  }

  static Outcome error(int rcode, int extendedError, String reason) {
    return new Outcome(rcode, EMPTY, extendedError, reason);
  }

  static Outcome error(int rcode, String reason) {
    return error(rcode, ExtendedErrorCodeOption.OTHER, reason);
  }
}
