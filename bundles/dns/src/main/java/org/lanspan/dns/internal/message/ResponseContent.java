package org.lanspan.dns.internal.message;

import java.util.List;
import org.lanspan.api.server.Sections;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Rcode;

/**
 * The response code and records of a DNS response, before it is fitted to a size.
 *
 * @param reason the text of an Extended DNS Error (RFC 8914), or empty for none
 */
public record ResponseContent(int rcode, Sections sections, int extendedError, String reason) {
  private static final Sections EMPTY = new Sections(List.of(), List.of(), List.of());

  public static ResponseContent of(Sections sections, String reason) {
    return new ResponseContent(Rcode.NOERROR, sections, ExtendedErrorCodeOption.OTHER, reason);
  }

  public static ResponseContent error(int rcode, int extendedError, String reason) {
    return new ResponseContent(rcode, EMPTY, extendedError, reason);
  }

  public static ResponseContent error(int rcode, String reason) {
    return error(rcode, ExtendedErrorCodeOption.OTHER, reason);
  }
}
