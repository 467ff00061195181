package org.lanspan.srp.internal.registry;

import org.xbill.DNS.DNSInput;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.WireParseException;

/**
 * The EDNS Update Lease option (RFC 9664 §4), in seconds.
 *
 * @param hasKeyLease false for the 4-byte form, whose one value serves for both
 */
public record LeaseOption(long lease, long keyLease, boolean hasKeyLease) {
  public static final int CODE = 2;

  public static LeaseOption read(byte[] data) throws WireParseException {
    if (data.length != 4 && data.length != 8) {
      throw new WireParseException("the lease option has neither 4 nor 8 bytes");
    }
    DNSInput in = new DNSInput(data);
    long lease = in.readU32();
    return new LeaseOption(lease, data.length == 8 ? in.readU32() : lease, data.length == 8);
  }

  public EDNSOption option() {
    DNSOutput out = new DNSOutput();
    out.writeU32(lease);
    if (hasKeyLease) {
      out.writeU32(keyLease);
    }
    return new GenericEDNSOption(CODE, out.toByteArray());
  }
}
