package org.lanspan.dnssec.internal;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.lanspan.crypto.SigningKey;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Name;
import org.xbill.DNS.RRSIGRecord;
import org.xbill.DNS.Record;

/** An RRset and the zone that signs it, from which its RRSIG is made (RFC 4034 §3). */
record SignableRecordSet(Name apex, List<Record> records) {
  /** Signed in place of a shorter TTL, so that one signature serves while the TTL runs down. */
  private static final long LEAST_ORIGINAL_TTL = 10;

  int type() {
    return records.get(0).getType();
  }

  /** A digest of all that a signature covers but its dates. Letter case is not part of it. */
  ByteBuffer fingerprint(MessageDigest digest) {
    digest.update(apex.toWireCanonical());
    digest.update(records.get(0).getName().toWireCanonical());
    digest.update(ByteBuffer.allocate(12).putInt(type()).putLong(originalTtl()).flip());
    for (Record record : records) {
      byte[] data = record.rdataToWireCanonical();
      digest.update(ByteBuffer.allocate(4).putInt(data.length).flip());
      digest.update(data);
    }
    return ByteBuffer.wrap(digest.digest());
  }

  /** Takes long, so it belongs off the loop. */
  RecordSetSignature sign(SigningKey key, int keyTag, long now) {
    return new RecordSetSignature(now, key.sign(signedData(keyTag, now)));
  }

  /** RFC 4034 §3.1.8.1. dnsjava's RRset would compare each record with every other. */
  private byte[] signedData(int keyTag, long now) {
    // dnsjava writes no RRSIG without a signature, so one byte stands in and is cut off.
    RRSIGRecord unsigned = rrsig(keyTag, new RecordSetSignature(now, new byte[1]));
    byte[] fields = unsigned.rdataToWireCanonical();
    Set<byte[]> inOrder = new TreeSet<>(Arrays::compareUnsigned);
    records.forEach(record -> inOrder.add(record.rdataToWireCanonical()));
    byte[] owner = unsigned.getName().toWireCanonical();
    DNSOutput out = new DNSOutput();
    out.writeByteArray(fields, 0, fields.length - 1);
    for (byte[] data : inOrder) {
      out.writeByteArray(owner);
      out.writeU16(type());
      out.writeU16(DClass.IN);
      out.writeU32(unsigned.getOrigTTL());
      out.writeU16(data.length);
      out.writeByteArray(data);
    }
    return out.toByteArray();
  }

  RRSIGRecord rrsig(int keyTag, RecordSetSignature signature) {
    return new RRSIGRecord(
        records.get(0).getName(),
        DClass.IN,
        records.stream().mapToLong(Record::getTTL).min().orElseThrow(),
        type(),
        SigningKey.ALGORITHM.number(),
        originalTtl(),
        signature.expiration(),
        signature.inception(),
        keyTag,
        apex.canonicalize(),
        signature.signature());
  }

  private long originalTtl() {
    return records.stream().mapToLong(Record::getTTL).reduce(LEAST_ORIGINAL_TTL, Math::max);
  }
}
