package org.lanspan.dnssec.internal;

import static org.xbill.DNS.DClass.IN;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.lanspan.wire.Names;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Makes the NSEC records that deny one type at one name (RFC 8766 §7.2). Nobody can list the types
 * that a device has, and resolvers infer further denials from a bitmap (RFC 8198). So a denial
 * claims every type that a name could have, but the one asked.
 */
final class NsecDenials {
  static final int MAX_LEARNED = 32;

  /** From 128 to 255 there are no types of data (RFC 6895 §3.1). */
  private static final int LAST_COMMON = 127;

  private static final int LAST_ASSIGNED = 264;

  /** With these a validator would take the name for an alias, a cut or an apex. */
  private static final Set<Integer> STRUCTURAL =
      Set.of(Type.CNAME, Type.DNAME, Type.DS, Type.OPT, Type.NS, Type.SOA, Type.DNSKEY);

  private final Set<Integer> learned = new LinkedHashSet<>();

  /** Remembers the private or new types that zones turn out to have. */
  void learn(List<Record> answers) {
    for (Record record : answers) {
      if (record.getType() > LAST_ASSIGNED
          && learned.add(record.getType())
          && learned.size() > MAX_LEARNED) {
        learned.remove(learned.iterator().next());
      }
    }
  }

  NSECRecord deny(Name name, int asked, boolean atApex, long ttl) {
    IntStream.Builder types = IntStream.builder();
    IntStream.concat(
            IntStream.rangeClosed(1, LAST_COMMON), IntStream.rangeClosed(Type.URI, LAST_ASSIGNED))
        .filter(type -> !STRUCTURAL.contains(type))
        .forEach(types);
    learned.forEach(types::add);
    if (atApex) {
      types.add(Type.NS).add(Type.SOA).add(Type.DNSKEY);
    }
    return listing(name, ttl, types.build().filter(type -> type != asked));
  }

  /** An NSEC with these types, and the two that every signed name has. */
  static NSECRecord listing(Name name, long ttl, IntStream types) {
    int[] bitmap = IntStream.concat(types, IntStream.of(Type.RRSIG, Type.NSEC)).toArray();
    return new NSECRecord(name, IN, ttl, Names.successor(name), bitmap);
  }
}
