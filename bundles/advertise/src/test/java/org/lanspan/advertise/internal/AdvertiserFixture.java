package org.lanspan.advertise.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.Verdict;
import org.lanspan.api.status.StatusItem;
import org.lanspan.mdns.internal.MdnsEngine;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.DClass;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;

/**
 * Base of the tests: an advertiser between a fake registrar and real responders on virtual links.
 */
abstract class AdvertiserFixture implements Registrar {
  static final String ADDRESS = "lamp.local. 120 A 10.0.0.5";
  static final String RIVAL_HOST = "lamp.local. 120 A 192.168.7.20";
  static final String RIVAL_SERVICE = "L._hap._udp.local. 120 SRV 0 0 80 other.local.";
  static final String HOST_CONFLICT = "lamp.local is in use on link lan by 192.168.7.20";

  final VirtualClock clock = new VirtualClock();
  final VirtualLink lan = new VirtualLink("lan", clock);
  final VirtualLink iot = new VirtualLink("iot", clock);
  final MdnsEngine lanEngine = engine(lan, "lan");
  final Advertiser advertiser = new Advertiser(clock);
  final Map<Name, Registration> stored = new HashMap<>();
  final List<String> conflicts = new ArrayList<>();
  final Cancellable attachment;

  AdvertiserFixture() {
    advertiser.addResponder(lanEngine.responder());
    advertiser.addResponder(engine(iot, "iot").responder());
    advertiser.setLinkNames(List.of("lan"));
    attachment = advertiser.attach(this);
  }

  final MdnsEngine engine(VirtualLink link, String name) {
    MdnsEngine engine = new MdnsEngine(name, clock, clock::isMemoryShort, new SplittableRandom(1));
    engine.setLink(link);
    engine.setLimiter(
        new RateLimiter() {
          @Override
          public String linkName() {
            return name;
          }

          @Override
          public Cancellable request(Runnable send) {
            return clock.after(0, send);
          }
        });
    return engine;
  }

  @Override
  public List<Registration> registrations() {
    return List.copyOf(stored.values());
  }

  @Override
  public void conflict(Name host, String reason) {
    conflicts.add(reason);
  }

  @Override
  public void withdraw(Name host, String reason) {
    throw new AssertionError("an unsigned packet must not end a signed lease");
  }

  /** A service of type {@code _hap._udp}, received now. */
  RegisteredService service(String instance, String host) {
    String name = instance + "._hap._udp.local.";
    return new RegisteredService(
        (SRVRecord) ZoneText.record(name + " 7200 SRV 0 0 80 " + host + ".local."),
        List.of((TXTRecord) ZoneText.record(name + " 3600 TXT id=1")),
        List.of(Names.parse("_hap._udp.local"), Names.parse("_x._sub._hap._udp.local")),
        clock.now());
  }

  Registration host(String label, List<String> addresses, RegisteredService... services) {
    Name host = Names.parse(label + ".local");
    byte[] key = HexFormat.of().parseHex("ffffffff" + "00000103" + "77");
    return new Registration(
        host,
        new KEYRecord(host, DClass.IN, 3600, 0, 3, 16, key),
        addresses.stream().map(Addresses::parse).toList(),
        List.of(Addresses.parse("fe80::5")),
        List.of(services),
        Addresses.parse("10.0.0.5"),
        Optional.empty(),
        clock.now(),
        clock.now() + 7_200_000);
  }

  Registration lamp() {
    return host("lamp", List.of("10.0.0.5"), service("L", "lamp"));
  }

  /** Has the update reviewed and, as the registrar would, stores or drops it a moment later. */
  List<Verdict> submit(Registration update) {
    List<Verdict> verdicts = new ArrayList<>();
    List<Cancellable> handle = new ArrayList<>();
    handle.add(
        advertiser.review(
            update,
            verdict -> {
              verdicts.add(verdict);
              clock.after(
                  0,
                  verdict.equals(Verdict.ACCEPTED) ? () -> store(update) : handle.get(0)::cancel);
            }));
    return verdicts;
  }

  void store(Registration registration) {
    stored.put(registration.host(), registration);
    advertiser.changed(registration);
  }

  /** Registers, and forgets the probes and announcements. */
  void establish(Registration registration) {
    List<Verdict> verdicts = submit(registration);
    answersSent(lan, 5000);
    assertEquals(List.of(Verdict.ACCEPTED), verdicts);
  }

  /** A device on lan announces the record, and answers a probe that follows with it. */
  void deviceHolds(String line) {
    deviceSays(line);
    clock.advance(300);
    deviceSays(line);
    clock.advance(0);
  }

  void deviceSays(String line) {
    PacketBuilder packet = PacketBuilder.response(1452);
    Record record = ZoneText.record(line);
    packet.add(Section.ANSWER, record, record.getTTL(), true);
    lan.deliver("192.168.7.20:5353", packet.toBytes());
  }

  /** Lets time pass, and takes the distinct answers multicast since the last look, sorted. */
  List<String> answersSent(VirtualLink link, long millis) {
    clock.advance(millis);
    List<Record> records =
        link.takeSent().stream()
            .flatMap(sent -> MdnsReader.read(sent.message()).answers().stream())
            .map(Resource::record)
            .toList();
    return ZoneText.lines(records).stream().distinct().sorted().toList();
  }

  StatusItem status() {
    return advertiser.status().get(0);
  }

  long claimedNames() {
    Map<String, Long> gauges = lanEngine.status().build().gauges();
    return gauges.get("held_names") + gauges.get("probing_names");
  }
}
