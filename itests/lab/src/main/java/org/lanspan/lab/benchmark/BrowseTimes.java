package org.lanspan.lab.benchmark;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.lab.CapturedPacket;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Reads from a capture how long a browser took to find and to resolve a service, from its first
 * query. What the browser overheard before that query does not count, unless the query lists it as
 * a known answer.
 */
final class BrowseTimes {
  private final List<CapturedPacket> packets;
  private final Name type;

  BrowseTimes(List<CapturedPacket> onItsLink, String address, String type) {
    packets =
        onItsLink.stream().dropWhile(it -> !Addresses.text(it.source()).equals(address)).toList();
    this.type = Name.fromConstantString(type + ".local.");
  }

  Duration toFirstResult() {
    return until(seen -> instances(seen).findAny().isPresent());
  }

  /** Until one service's PTR, SRV, TXT and address have all been seen. */
  Duration toFirstResolved() {
    return until(seen -> instances(seen).anyMatch(instance -> resolved(seen, instance)));
  }

  private Duration until(Predicate<List<Record>> enough) {
    CapturedPacket query = packets.get(0);
    List<Record> seen = new ArrayList<>(query.message().getSection(Section.ANSWER));
    for (CapturedPacket packet : packets) {
      if (!packet.isQuery()) {
        Stream.of(Section.ANSWER, Section.ADDITIONAL)
            .map(packet.message()::getSection)
            .forEach(seen::addAll);
      }
      if (enough.test(seen)) {
        return Duration.between(query.time(), packet.time());
      }
    }
    throw new IllegalStateException("the capture lacks the answers to the browse for " + type);
  }

  private Stream<Name> instances(List<Record> seen) {
    return records(seen, type, Type.PTR).map(it -> ((PTRRecord) it).getTarget());
  }

  private static boolean resolved(List<Record> seen, Name instance) {
    return records(seen, instance, Type.TXT).findAny().isPresent()
        && records(seen, instance, Type.SRV)
            .anyMatch(
                srv -> records(seen, ((SRVRecord) srv).getTarget(), Type.A).findAny().isPresent());
  }

  private static Stream<Record> records(List<Record> seen, Name name, int type) {
    return seen.stream()
        .filter(it -> it.getType() == type && it.getName().equals(name) && it.getTTL() > 0);
  }
}
