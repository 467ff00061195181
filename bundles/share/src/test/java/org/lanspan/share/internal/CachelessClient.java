package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.MdnsPacket;
import org.xbill.DNS.Record;

/** A client that browses once, and takes each packet by itself. */
final class CachelessClient {
  /** What one packet told it. */
  record Told(long at, Set<ServiceFact> facts) {}

  final long askedAt;
  private final List<Told> told = new ArrayList<>();

  private CachelessClient(long askedAt) {
    this.askedAt = askedAt;
  }

  /** It asks from port 5353 and goes on listening, as npm's bonjour-service does. */
  static CachelessClient listening(
      VirtualClock clock, VirtualSubnet link, int number, String type) {
    CachelessClient client = new CachelessClient(clock.now());
    link.listen(client::hear);
    link.ask(number, type + ".local PTR");
    return client;
  }

  /** It asks from another port, and hears only its replies (RFC 6762 §5.1). */
  static CachelessClient oneShot(VirtualClock clock, VirtualSubnet link, int number, String type) {
    CachelessClient client = new CachelessClient(clock.now());
    link.askAsPlainResolver(number, type + ".local PTR", client::hear);
    return client;
  }

  List<Told> told() {
    return told;
  }

  Set<ServiceFact> toldBetween(long from, long to) {
    return told.stream()
        .filter(it -> from <= it.at && it.at <= to)
        .flatMap(it -> it.facts.stream())
        .collect(Collectors.toSet());
  }

  private void hear(VirtualSubnet.Heard heard) {
    if (heard.packet().isResponse()) {
      List<Record> records =
          heard.resources().stream()
              .map(MdnsPacket.Resource::record)
              .filter(record -> record.getTTL() > 0)
              .toList();
      told.add(new Told(heard.at(), ServiceFact.in(records)));
    }
  }
}
