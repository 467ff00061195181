package org.lanspan.relay.server.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.lanspan.fuzz.SeedSamples.dso;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.sized;

import java.lang.reflect.Proxy;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import javax.net.ssl.SSLSession;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.stream.Stream;
import org.lanspan.crypto.PeerCertificates;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.fuzz.UnlimitedRateLimiter;
import org.lanspan.testkit.RecordingStream;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.wire.MdnsReader;

/**
 * A paired client puts only well-formed mDNS on the link it was granted, and nothing on another.
 */
public final class RelayServerTarget implements FuzzTarget {
  private static final String QUERY = "0000 0000 0001 0000 0000 0000 'a' 'local' 00 0001 0001";
  private static final String RESPONSE =
      "0000 8400 0000 0001 0000 0000 'a' 'local' 00 0001 8001 00000078 0004 c0a80714";

  private final PeerCertificates paired =
      PeerCertificates.read(new String(SeedSamples.stored("relay.server", "main.crt"), ISO_8859_1));

  @Override
  public List<byte[]> seeds() {
    String link = " 0005 01 00000003";
    return List.of(
        InputMessage.script(
            dso("0001 3000", "f901" + link),
            dso("0000 3000", "f903" + sized(QUERY) + "f904" + link),
            dso("0000 3000", "f903" + sized(RESPONSE) + "f904" + link),
            dso("0000 3000", "f902" + link)),
        InputMessage.script(
            dso("0001 3000", "0001 0008 00003a98 00002710"),
            dso("0002 3000", "f907 0000"),
            dso("0003 3000", "f901 0005 01 00000004"),
            dso("0000 3000", "f908 0000")));
  }

  @Override
  public boolean run(byte[] input) {
    VirtualClock clock = new VirtualClock();
    VirtualLink granted = new VirtualLink("attic", clock);
    VirtualLink withheld = new VirtualLink("cellar", clock);
    RelayServer relay = new RelayServer(clock);
    relay.setLinkIds(new TreeMap<>(Map.of("attic", 3L, "cellar", 4L)));
    for (VirtualLink link : List.of(granted, withheld)) {
      relay.links.services.add(link);
      relay.links.limiters.add(new UnlimitedRateLimiter(link.linkName(), clock));
    }
    relay.setClients(
        List.of(
            new AllowedClient(
                "main", paired, List.of(Prefix.parse("192.0.2.1")), Set.of("attic"))));
    RecordingStream client = new PairedStream();
    Stream.Handler handler = relay.accept(client);
    handler.opened();
    for (InputMessage step : InputMessage.in(input)) {
      clock.advance(step.pauseMillis());
      if (client.state() == RecordingStream.State.OPEN) {
        handler.received(step.message());
      }
      granted.deliver("192.168.7.20:5353", bytes(RESPONSE));
      clock.advance(0);
      SharedInvariants.dsoReplies(step.message(), client.take());
      assertFalse(withheld.trafficNeeded());
    }
    List<VirtualLink.Sent> relayed = granted.takeSent();
    relayed.forEach(sent -> assertNotNull(MdnsReader.readStrictly(sent.message())));
    assertEquals(List.of(), withheld.takeSent());
    handler.closed("closed");
    assertFalse(granted.trafficNeeded());
    relay.close();
    SharedInvariants.noTimersLeft(clock);
    return !relayed.isEmpty();
  }

  private final class PairedStream extends RecordingStream {
    PairedStream() {
      super("192.0.2.1:4000");
    }

    @Override
    public Optional<SSLSession> tls() {
      Object session =
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {SSLSession.class},
              (proxy, getPeerCertificates, arguments) -> paired.all().toArray(Certificate[]::new));
      return Optional.of((SSLSession) session);
    }
  }
}
