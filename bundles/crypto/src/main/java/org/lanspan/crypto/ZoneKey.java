package org.lanspan.crypto;

import java.io.IOException;
import java.nio.file.Path;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSKEYRecord;
import org.xbill.DNS.DNSSEC;
import org.xbill.DNS.DSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.TTL;

/**
 * Loads or creates the instance's one DNSSEC key, and gives its DNSKEY and DS records for any zone.
 */
public record ZoneKey(SigningKey key) {
  private static final String FILE = "dnssec.key";
  private static final long TTL = 10;

  /** The key in the state folder, made if there is none. */
  public static ZoneKey in(Path stateFolder) throws IOException {
    return new ZoneKey(KeyFile.loadOrCreate(stateFolder.resolve(FILE)));
  }

  public DNSKEYRecord dnskey(Name apex) {
    return new DNSKEYRecord(
        apex,
        DClass.IN,
        TTL,
        DNSKEYRecord.Flags.ZONE_KEY | DNSKEYRecord.Flags.SEP_KEY,
        DNSKEYRecord.Protocol.DNSSEC,
        SigningKey.ALGORITHM.number(),
        key.publicKey());
  }

  /** With a SHA-256 digest (RFC 4509). */
  public DSRecord ds(Name apex) {
    return new DSRecord(apex, DClass.IN, TTL, DNSSEC.Digest.SHA256, dnskey(apex));
  }
}
