package org.lanspan.testkit;

import static org.lanspan.testkit.WireText.hex;

/** Puts a DSO header (RFC 8490 §5.4) before TLVs that are written as {@link WireText}. */
public final class DsoText {
  public static final String NO_RECORDS = " 0000 0000 0000 0000 ";

  private DsoText() {}

  public static String request(int id, String tlvs) {
    return hex("%04x 3000".formatted(id) + NO_RECORDS + tlvs);
  }

  public static String response(int id, int rcode, String tlvs) {
    return hex("%04x b00%x".formatted(id, rcode) + NO_RECORDS + tlvs);
  }

  public static String unidirectional(String tlvs) {
    return request(0, tlvs);
  }
}
