package org.lanspan.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Addresses;
import org.lanspan.mdns.internal.MdnsEngine;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Fuzzes an mDNS querier with an open question, and a responder that holds names with TSR. What
 * they send is well-formed and bounded, the cache gives what it lists, and closing leaves no timer.
 */
final class MdnsEngineTarget implements FuzzTarget {
  private static final List<String> SOURCES =
      List.of("192.168.7.20:5353", "192.168.7.21:5353", "192.168.7.20:4000", "[fe80::20]:5353");
  private static final int MAX_PACKETS_PER_STEP = 200;
  private static final Optional<Origin> ORIGIN = Optional.of(new Origin(7, 0));
  private static final List<Holding> HOLDINGS =
      List.of(
          new Holding(ZoneText.records("lamp.local. 120 A 10.0.0.5"), List.of(), ORIGIN),
          new Holding(
              ZoneText.records(
                  "L._hap._udp.local. 120 SRV 0 0 80 lamp.local.\nL._hap._udp.local. 4500 TXT id=1"),
              ZoneText.records("_hap._udp.local. 4500 PTR L._hap._udp.local."),
              Optional.empty()));

  @Override
  public List<byte[]> seeds() {
    String browse = "0001 0000 0000 0000 '_hap' '_udp' 'local' 00 000c 0001";
    String known = "0000 0001 0000 0000 '_hap' '_udp' 'local' 00 000c 0001 00001194 0004 'L' c00c";
    String rival =
        "0000 8400 0000 0001 0000 0000 'lamp' 'local' 00 0001 8001 00000078 0004 0a000009";
    String goodbye = MdnsReaderTarget.ANNOUNCEMENT.replace("00001194", "00000000");
    return List.of(
        InputMessage.script("00" + MdnsReaderTarget.ANNOUNCEMENT, "40" + goodbye),
        InputMessage.script(
            "20" + MdnsReaderTarget.STAMPED_PROBE, "50" + MdnsReaderTarget.STAMPED_PROBE),
        InputMessage.script(
            "50 0000 0200" + browse, "00 0000 0000" + known, "42 1234 0000" + browse),
        InputMessage.script("50" + rival, "30" + rival));
  }

  @Override
  public boolean run(byte[] input) {
    VirtualClock clock = new VirtualClock();
    VirtualLink link = new VirtualLink("iot", clock);
    MdnsEngine engine = new MdnsEngine("iot", clock, clock::isMemoryShort, new SplittableRandom(1));
    engine.setLink(link);
    engine.setLimiter(new UnlimitedRateLimiter("iot", clock));
    Querier querier = engine.querier();
    Question browse = new Question(Names.parse("_ipp._tcp.local"), Type.PTR);
    assertTrue(querier.maintain(browse, Addresses.parse("192.168.1.50")).isPresent());
    HOLDINGS.forEach(holding -> engine.responder().claim(holding, new Deaf()).publish(holding));

    for (InputMessage step : InputMessage.in(input)) {
      clock.advance(step.pauseMillis());
      link.deliver(step.pick(SOURCES), step.message());
      checkSent(link);
    }
    clock.advance(2_000);
    checkSent(link);
    for (CachedRecord cached : querier.all()) {
      Record record = cached.record();
      assertTrue(
          querier.lookup(record.getName(), record.getType()).stream()
              .anyMatch(found -> found.record().equals(record)),
          "listed but not found");
    }
    engine.status().build().problems().forEach(SharedInvariants::printable);
    boolean cached = !querier.all().isEmpty();
    engine.close();
    SharedInvariants.noTimersLeft(clock);
    return cached;
  }

  private static void checkSent(VirtualLink link) {
    List<VirtualLink.Sent> all = link.takeSent();
    assertTrue(all.size() <= MAX_PACKETS_PER_STEP, "a storm of packets");
    for (VirtualLink.Sent sent : all) {
      assertTrue(sent.message().length <= PacketBuilder.MAX_FRAGMENTED_BYTES, "too long");
      assertNotNull(MdnsReader.readStrictly(sent.message()), "what was sent is malformed");
    }
  }

  private static final class Deaf implements Claim.Listener {
    @Override
    public void won() {}

    @Override
    public void lost(InetAddress holder) {}

    @Override
    public void superseded(InetAddress proxy) {}
  }
}
