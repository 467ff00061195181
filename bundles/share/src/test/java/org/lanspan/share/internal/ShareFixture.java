package org.lanspan.share.internal;

import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Share;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.Names;

/** Three links, and a gateway that is host 1 of each. It shares printers from iot to guest. */
abstract class ShareFixture {
  static final int GATEWAY = 1;
  static final int CLIENT = 10;
  static final int LASER = 20;
  static final long MINUTE = 60_000;
  static final long HOUR = 60 * MINUTE;

  /** Longer than the round of queries that follows a start or a new rule. */
  static final long ROUND = 20_000;

  static final String BROWSE = "_ipp._tcp.local PTR";
  static final String RESOLVE = "L._ipp._tcp.local SRV";
  static final String PTR = "_ipp._tcp.local. 4500 PTR L._ipp._tcp.local.";
  static final String TYPE = "_services._dns-sd._udp.local. 4500 PTR _ipp._tcp.local.";
  static final String SRV = "L._ipp._tcp.local. 120 SRV 0 0 631 laser.local.";
  static final String TXT = "L._ipp._tcp.local. 4500 TXT a=1";
  static final String ADDRESS = "laser.local. 120 A 10.0.2.20";
  static final String DENIAL = "laser.local. 120 NSEC laser.local. A";

  final VirtualClock clock = new VirtualClock();
  final VirtualSubnet lan = new VirtualSubnet("lan", 1, clock);
  final VirtualSubnet iot = new VirtualSubnet("iot", 2, clock);
  final VirtualSubnet guest = new VirtualSubnet("guest", 3, clock);
  final List<VirtualSubnet> subnets = List.of(lan, iot, guest);
  final Gateway gateway = gateway(GATEWAY);
  final Reflector reflector = new Reflector(clock);
  final ProbingDevice laser = new ProbingDevice(iot, LASER);

  ShareFixture() {
    skip(ROUND);
  }

  /** Another gateway on every link, with the same share. */
  final Gateway gateway(int host) {
    return new Gateway(clock, subnets, host, share("iot", "guest", "_ipp._tcp"));
  }

  static Share share(String from, String to, String... types) {
    return new Share(
        "test",
        from,
        Audience.parse(List.of(to)),
        Stream.of(types).map(type -> Names.parse(type + ".local")).toList(),
        List.of());
  }

  /** The records as a gateway lends them, sorted. */
  static List<String> lent(String... lines) {
    return Stream.of(lines)
        .map(line -> line.replace(" 4500 ", " 4501 ").replace(" 120 ", " 121 "))
        .sorted()
        .toList();
  }

  static List<String> goodbyes(String... lines) {
    return Stream.of(lines).map(line -> line.replaceFirst(" \\d+ ", " 0 ")).sorted().toList();
  }

  /** Switches the printer on, and returns its service's claim. */
  Claim startLaser() {
    laser.publish(ADDRESS);
    return laser.publish(SRV, TXT, PTR, TYPE);
  }

  /** The printer has announced itself, and been forgotten by every cache. */
  Claim laserHasLongBeenOn() {
    Claim claim = startLaser();
    skip(2 * HOUR);
    return claim;
  }

  /** Lets time pass, and forgets what was sent. */
  void skip(long millis) {
    clock.advance(millis);
    subnets.forEach(subnet -> subnet.log.clear());
  }

  /** What the gateway says on guest, from the last skip until that much later. */
  List<String> saidWithin(long millis) {
    clock.advance(millis);
    return guest.said(GATEWAY);
  }

  /** The client asks this often, for that long. */
  void keepAsking(String question, long everyMillis, long forMillis) {
    for (long at = 0; at < forMillis; at += everyMillis) {
      clock.after(at, () -> guest.ask(CLIENT, question));
    }
  }
}
