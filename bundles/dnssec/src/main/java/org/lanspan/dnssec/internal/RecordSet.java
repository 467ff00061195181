package org.lanspan.dnssec.internal;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.crypto.SigningKey;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSSEC;
import org.xbill.DNS.Name;
import org.xbill.DNS.RRSIGRecord;
import org.xbill.DNS.RRset;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** The records of one name and type, and the zone that signs them. */
record RecordSet(Name apex, List<Record> records) {
  /** Signed in place of a shorter TTL, so that one signature serves while the TTL runs down. */
  private static final long LEAST_ORIGINAL_TTL = 10;

  private record Key(Name name, int type) {}

  /** The sets among the records, in order. Any signature came from a device and is left out. */
  static List<List<Record>> split(List<Record> records) {
    Map<Key, List<Record>> sets = new LinkedHashMap<>();
    for (Record record : records) {
      if (record.getType() != Type.RRSIG) {
        Key key = new Key(record.getName(), record.getType());
        sets.computeIfAbsent(key, absent -> new ArrayList<>()).add(record);
      }
    }
    return List.copyOf(sets.values());
  }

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
  Seal sign(SigningKey key, int keyTag, long now) {
    RRset set = new RRset();
    records.forEach(set::addRR);
    byte[] data = DNSSEC.digestRRset(rrsig(keyTag, new Seal(now, new byte[0])), set);
    return new Seal(now, key.sign(data));
  }

  RRSIGRecord rrsig(int keyTag, Seal seal) {
    return new RRSIGRecord(
        records.get(0).getName(),
        DClass.IN,
        records.stream().mapToLong(Record::getTTL).min().orElseThrow(),
        type(),
        SigningKey.ALGORITHM.number(),
        originalTtl(),
        seal.expiration(),
        seal.inception(),
        keyTag,
        apex.canonicalize(),
        seal.signature());
  }

  private long originalTtl() {
    return records.stream().mapToLong(Record::getTTL).reduce(LEAST_ORIGINAL_TTL, Math::max);
  }
}
