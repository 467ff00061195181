package org.lanspan.dnssec.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.server.Sections;
import org.lanspan.api.zone.Query;
import org.lanspan.wire.RecordSets;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Splits a DNS response into the record sets to be signed, and adds the NSEC of a denial. */
record UnsignedResponse(
    List<SignableRecordSet> answers,
    List<SignableRecordSet> authority,
    List<SignableRecordSet> additionals) {
  /** More would seldom fit in the response, and each costs a signature. */
  static final int MAX_ADDITIONAL_SETS = 32;

  static UnsignedResponse of(
      Name apex,
      Query query,
      Sections unsigned,
      NsecDenials denials,
      Function<Name, Optional<Name>> zoneOf) {
    Name name = query.name();
    Function<Name, Optional<Name>> zones =
        owner -> owner.equals(name) ? Optional.of(apex) : zoneOf.apply(owner);
    if (!unsigned.answers().isEmpty()) {
      denials.learn(unsigned.answers());
      return new UnsignedResponse(
          sets(unsigned.answers(), zones, Integer.MAX_VALUE),
          List.of(),
          sets(unsigned.additionals(), zones, MAX_ADDITIONAL_SETS));
    }
    SignableRecordSet soa = new SignableRecordSet(apex, unsigned.authority());
    long ttl = soa.records().get(0).getTTL();
    Record nsec =
        query.type() == Type.NSEC
            ? NsecDenials.listing(name, ttl, IntStream.empty())
            : denials.deny(name, query.type(), name.equals(apex), ttl);
    SignableRecordSet denial = new SignableRecordSet(apex, List.of(nsec));
    // Every name has an NSEC and its signature, so these two types cannot be denied.
    return query.type() == Type.NSEC || query.type() == Type.RRSIG
        ? new UnsignedResponse(List.of(denial), List.of(), List.of())
        : new UnsignedResponse(List.of(), List.of(soa, denial), List.of());
  }

  List<SignableRecordSet> all() {
    return Stream.of(answers, authority, additionals).flatMap(List::stream).toList();
  }

  /** What lies outside our zones is not ours to vouch for, and is left out. */
  private static List<SignableRecordSet> sets(
      List<Record> records, Function<Name, Optional<Name>> zones, int most) {
    // Any signature came from a device.
    List<Record> data = records.stream().filter(record -> record.getType() != Type.RRSIG).toList();
    return RecordSets.of(data).stream()
        .limit(most)
        .flatMap(set -> zones.apply(set.get(0).getName()).map(zone -> signable(zone, set)).stream())
        .toList();
  }

  /** A zone's own NSEC knows nothing of signatures, and must not span other names. */
  private static SignableRecordSet signable(Name zone, List<Record> set) {
    if (set.get(0) instanceof NSECRecord nsec) {
      IntStream types = Arrays.stream(nsec.getTypes());
      return new SignableRecordSet(
          zone, List.of(NsecDenials.listing(nsec.getName(), nsec.getTTL(), types)));
    }
    return new SignableRecordSet(zone, set);
  }
}
