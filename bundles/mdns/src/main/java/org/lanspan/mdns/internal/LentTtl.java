package org.lanspan.mdns.internal;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * The TTLs that mark a record as lent. No gateway takes such a record for a device's own word, so a
 * copy is never copied again and cannot come back to keep its original alive. The mark is in the
 * TTL because reflectors keep that, while they drop EDNS options and repack records.
 */
final class LentTtl {
  /** Odd values below the usual ones. python-zeroconf raises a PTR's TTL to 1125. */
  private static final long[] MARKS = {1129, 113, 53, 17};

  /** The shortest mark whose last fifth JmDNS, which looks every 10 s, is sure to notice. */
  static final long HANDOVER = MARKS[2];

  private LentTtl() {}

  /** A device that happens to use such a TTL gives itself away by sending its own address. */
  static List<Resource> withoutCopies(InetAddress sender, List<Resource> resources) {
    boolean marked = false;
    for (Resource resource : resources) {
      if (marks(resource.record())) {
        if (isAddress(resource.record(), sender)) {
          return resources;
        }
        marked = true;
      }
    }
    return marked ? resources.stream().filter(it -> !marks(it.record())).toList() : resources;
  }

  private static boolean isAddress(Record record, InetAddress address) {
    return (record.getType() == Type.A || record.getType() == Type.AAAA)
        && Arrays.equals(Rdata.of(record), address.getAddress());
  }

  private static boolean marks(Record record) {
    return markFor(record.getTTL()) == record.getTTL();
  }

  /** The set with the longest mark that its own TTLs allow, or else the shortest. */
  static List<Record> mark(List<Record> set) {
    long ttl = markFor(set.stream().mapToLong(Record::getTTL).min().orElseThrow());
    return set.stream()
        .map(it -> Record.newRecord(it.getName(), it.getType(), DClass.IN, ttl, Rdata.of(it)))
        .toList();
  }

  private static long markFor(long ttl) {
    for (long mark : MARKS) {
      if (mark <= ttl) {
        return mark;
      }
    }
    return MARKS[MARKS.length - 1];
  }
}
