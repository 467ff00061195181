package org.lanspan.proxy.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** A {@link ProxyFixture} with devices that answer by themselves. */
class DeviceFixture extends ProxyFixture {
  static final String BROWSE = "_ipp._tcp.svc.test PTR";
  static final String SRV = "a._ipp._tcp.svc.test SRV";
  static final String TXT = "a._ipp._tcp.svc.test TXT";
  static final String ADDRESS = "a.host.test A";
  static final String TYPES = "_services._dns-sd._udp.svc.test PTR";
  static final String LISTING = "_services._dns-sd._udp.local. 4500 PTR _ipp._tcp.local.\n";
  static final String PRINTER = printer("a", "192.168.7.20") + LISTING;
  static final Client GUEST = new Client(Addresses.parse("192.168.3.9"), true);

  static final Map<String, List<Prefix>> SUBNETS =
      Map.of(
          "iot", List.of(Prefix.parse("192.168.7.0/24")),
          "lan", List.of(Prefix.parse("192.168.1.0/24")),
          "guest", List.of(Prefix.parse("192.168.3.0/24")));

  VirtualDevice device(String lines) {
    return new VirtualDevice(this, 1, lines);
  }

  List<VirtualDevice> printers(int count, int seed, String ttl) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new VirtualDevice(
                    this,
                    seed * 1000L + i,
                    withTtl(printer("p" + i, "192.168.7." + (10 + i)), ttl)))
        .toList();
  }

  /** With every TTL at this value, unless it is {@code usual}. */
  static String withTtl(String lines, String ttl) {
    return ttl.equals("usual") ? lines : lines.replaceAll(" (120|4500) ", " " + ttl + " ");
  }

  /** Closes the link to all but lan, and shares these types and names to guests. */
  void share(List<String> types, List<String> names) {
    zone.setVisibleTo(Audience.parse(List.of("lan")));
    Audience guests = Audience.parse(List.of("guest"));
    List<Name> typeNames = types.stream().map(Names::parse).toList();
    zone.setRules(new Rules(SUBNETS, List.of(new Share("s", "iot", guests, typeNames, names))));
  }

  List<Record> poll(String question) {
    return poll(question, NEAR);
  }

  List<Record> poll(String question, Client client) {
    return ask(question, client).await() instanceof Answer.Found found
        ? found.records()
        : List.of();
  }

  /** Polls for that long, with this pause after each answer. */
  List<List<Record>> pollFor(String question, long millis, long pause) {
    List<List<Record>> answers = new ArrayList<>();
    for (long end = clock.now() + millis; clock.now() < end; clock.advance(pause)) {
      answers.add(poll(question));
    }
    return answers;
  }

  void advanceTo(long time) {
    clock.advance(Math.max(0, time - clock.now()));
  }

  /** How often a record of one set is not in the next. */
  static long removals(List<List<Record>> sets) {
    long removed = 0;
    for (int i = 1; i < sets.size(); i++) {
      List<Record> next = sets.get(i);
      removed += sets.get(i - 1).stream().filter(record -> !next.contains(record)).count();
    }
    return removed;
  }
}
