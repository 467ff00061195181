package org.lanspan.mdns.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Type;

/** An engine on a virtual link, IPv4 only unless a test says otherwise. */
abstract class EngineFixture {
  static final String DEVICE = "192.168.7.20:5353";
  static final String OTHER_DEVICE = "192.168.7.21:5353";
  static final String COPY_MARK = "+ lanspan-copy.local. 1 HINFO Lanspan copy";
  static final InetAddress CLIENT = Addresses.parse("192.168.1.50");

  final VirtualClock clock = new VirtualClock();
  final VirtualLink link = new VirtualLink("iot", clock);
  final MdnsEngine engine =
      new MdnsEngine("iot", clock, clock::isMemoryShort, new SplittableRandom(1));
  final Querier querier = engine.querier();
  final Limiter limiter = new Limiter();

  /** Grants every request after a set wait. */
  final class Limiter implements RateLimiter {
    long waitMillis;
    int grants;

    @Override
    public String linkName() {
      return "iot";
    }

    @Override
    public Cancellable request(Runnable send) {
      return clock.after(
          waitMillis,
          () -> {
            grants++;
            send.run();
          });
    }
  }

  EngineFixture() {
    link.become(ipv4Only(0));
    engine.setLink(link);
    engine.setLimiter(limiter);
  }

  static LinkState.Up ipv4Only(long epoch) {
    LinkState.Up both = VirtualLink.up(epoch, "192.168.7.0/24");
    return new LinkState.Up(Set.of(Family.IPV4), both.prefixes(), both.addresses(), 1500, epoch);
  }

  void dualStack() {
    link.become(VirtualLink.up(0, "192.168.7.0/24", "fd00:7::/64"));
  }

  /** A device's response, in the notation of {@link PacketText}. */
  void hear(String lines) {
    link.deliver(DEVICE, PacketText.response(lines));
  }

  /** The line for each number below the count, in place of {@code #}, in packets of eight. */
  void hearEach(int count, String line) {
    for (int first = 0; first < count; first += 8) {
      hear(numbered(first, Math.min(first + 8, count), line));
    }
  }

  static String numbered(int from, int to, String line) {
    return IntStream.range(from, to)
        .mapToObj(i -> line.replace("#", "" + i))
        .collect(Collectors.joining("\n"));
  }

  void hearQuery(String lines) {
    link.deliver(DEVICE, PacketText.query(lines));
  }

  static Question question(String nameAndType) {
    int space = nameAndType.lastIndexOf(' ');
    return new Question(
        Names.parse(nameAndType.substring(0, space)), Type.value(nameAndType.substring(space + 1)));
  }

  Querier.Inquiry ask(String nameAndType) {
    return querier.ask(question(nameAndType), CLIENT, () -> {}).orElseThrow();
  }

  /** The data of the cached answers. */
  List<String> cached(String nameAndType) {
    Question question = question(nameAndType);
    return querier.lookup(question.name(), question.type()).stream()
        .map(found -> found.record().rdataToString())
        .toList();
  }

  boolean isConfirmed(String nameAndType) {
    Question question = question(nameAndType);
    return querier.lookup(question.name(), question.type()).stream()
        .anyMatch(found -> found.confirmedUntil() > clock.now());
  }

  List<String> wholeCache() {
    return ZoneText.lines(querier.all().stream().map(CachedRecord::record).toList());
  }

  boolean denies(String nameAndType) {
    Question question = question(nameAndType);
    return querier.denies(question.name(), question.type());
  }

  /** Lets time pass, and takes all that was sent since the last look. */
  List<VirtualLink.Sent> sentWithin(long millis) {
    clock.advance(millis);
    return link.takeSent();
  }

  List<Long> timesWithin(long millis) {
    return sentWithin(millis).stream().map(VirtualLink.Sent::at).toList();
  }

  /** The lines of all packets sent since the last look. */
  List<String> linesWithin(long millis) {
    List<String> lines = new ArrayList<>();
    sentWithin(millis).forEach(sent -> lines.addAll(PacketText.lines(sent.message())));
    return lines;
  }

  void assertSent(long withinMillis, String lines) {
    assertEquals(lines.lines().toList(), linesWithin(withinMillis));
  }

  void assertSilent(long millis) {
    assertSent(millis, "");
  }

  long counter(String key) {
    return engine.status().build().counters().get(key);
  }

  long gauge(String key) {
    return engine.status().build().gauges().get(key);
  }

  String problems() {
    return String.join("\n", engine.status().build().problems());
  }
}
