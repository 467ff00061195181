package org.lanspan.api.srp;

import java.util.HexFormat;
import java.util.Optional;

/**
 * Parses and writes the EDNS OWNER option (draft-cheshire-edns0-owner-option §3). Addresses and the
 * password are in lower-case hex with colons, as {@link #HEX} reads and writes them.
 *
 * @param sequence changes each time the device wakes
 * @param password empty, or 4 or 6 bytes for the end of the magic packet
 */
public record Owner(int sequence, String primaryMac, String wakeupMac, String password) {
  public static final int OPTION_CODE = 4;
  public static final HexFormat HEX = HexFormat.ofDelimiter(":");

  /** Reads the option's data. An unknown version or length is to be ignored, and gives empty. */
  public static Optional<Owner> parse(byte[] data) {
    int length = data.length;
    if ((length != 8 && length != 14 && length != 18 && length != 20) || data[0] != 0) {
      return Optional.empty();
    }
    String primary = HEX.formatHex(data, 2, 8);
    return Optional.of(
        new Owner(
            data[1] & 0xFF,
            primary,
            length == 8 ? primary : HEX.formatHex(data, 8, 14),
            length <= 14 ? "" : HEX.formatHex(data, 14, length)));
  }

  /** The option's data, as {@link #parse} reads it. */
  public byte[] optionData() {
    String fields = primaryMac + wakeupMac + password;
    return HexFormat.of()
        .parseHex("00" + HEX.toHexDigits((byte) sequence) + fields.replace(":", ""));
  }

  /** Leaves the password out, so that it reaches no log. */
  @Override
  public String toString() {
    return primaryMac + " #" + sequence;
  }
}
