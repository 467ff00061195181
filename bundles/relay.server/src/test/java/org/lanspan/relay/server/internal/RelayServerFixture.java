package org.lanspan.relay.server.internal;

import static org.lanspan.testkit.DsoText.request;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;
import static org.lanspan.testkit.WireText.sized;

import java.lang.reflect.Proxy;
import java.security.cert.Certificate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.SSLSession;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Stream;
import org.lanspan.crypto.PeerCertificates;
import org.lanspan.testkit.RecordingStream;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;

/**
 * Base of the tests: a relay with the links attic (3) and cellar (4), of which the client main may
 * use the first.
 */
abstract class RelayServerFixture {
  static final PeerCertificates MAIN = certificate("main");
  static final PeerCertificates OTHER = certificate("other");
  static final String DEVICE = "192.168.7.20:5353";
  static final String QUERY = "0000 0000 0001 0000 0000 0000 '_ipp' '_tcp' 'local' 00 000c 0001";
  static final String RESPONSE =
      "0000 8400 0000 0001 0000 0000 'laser' 'local' 00 0001 8001 00000078 0004 c0a80714";

  final VirtualClock clock = new VirtualClock();
  final VirtualLink attic = new VirtualLink("attic", clock);
  final VirtualLink cellar = new VirtualLink("cellar", clock);
  final Limiter limiter = new Limiter();
  final RelayServer relay = new RelayServer(clock);

  RelayServerFixture() {
    relay.setLinkIds(Map.of("attic", 3L, "cellar", 4L));
    List.of(attic, cellar).forEach(relay.links.services::add);
    relay.links.limiters.add(limiter);
    grant("attic");
  }

  /** Lets main use these links. The client other, at 192.0.2.2, may always use the attic. */
  final void grant(String... links) {
    relay.setClients(
        List.of(
            new AllowedClient("main", MAIN, List.of(Prefix.parse("192.0.2.1")), Set.of(links)),
            new AllowedClient(
                "other", OTHER, List.of(Prefix.parse("192.0.2.2")), Set.of("attic"))));
  }

  Peer connect() {
    return new Peer("192.0.2.1", MAIN).open();
  }

  /** A connection of main that has subscribed to the attic in IPv4. */
  Peer subscriber() {
    return connect().subscribe();
  }

  Peer otherSubscriber() {
    return new Peer("192.0.2.2", OTHER).open().subscribe();
  }

  StatusItem status(String kind, String name) {
    return relay.status().stream()
        .filter(item -> item.kind().equals(kind) && item.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  Map<String, Long> counters() {
    return status("relay_client", "main").counters();
  }

  List<String> onTheAttic() {
    return attic.takeSent().stream().map(it -> it.family() + " " + hex(it.message())).toList();
  }

  /** A client's packet for the attic in IPv4. */
  static String encapsulated(String packet) {
    return unidirectional("f903" + sized(packet) + "f904 0005 01 00000003");
  }

  private static PeerCertificates certificate(String name) {
    return PeerCertificates.read("src/test/resources/" + name + ".crt");
  }

  /** The attic's limiter, which grants when the test says so. */
  static final class Limiter implements RateLimiter {
    final Deque<Runnable> waiting = new ArrayDeque<>();

    @Override
    public String linkName() {
      return "attic";
    }

    @Override
    public Cancellable request(Runnable send) {
      waiting.add(send);
      return () -> waiting.remove(send);
    }

    void grant(int packets) {
      for (int i = 0; i < packets && !waiting.isEmpty(); i++) {
        waiting.removeFirst().run();
      }
    }
  }

  /** The client's end of a connection. */
  final class Peer extends RecordingStream {
    final Stream.Handler handler;
    private final Certificate[] chain;

    Peer(String address, PeerCertificates shown) {
      super(address + ":40000");
      chain = shown.all().toArray(Certificate[]::new);
      handler = relay.accept(this);
    }

    Peer open() {
      handler.opened();
      return this;
    }

    Peer subscribe() {
      say(request(1, "f901 0005 01 00000003"));
      return this;
    }

    /** Sends a message, and gives what the relay has sent since the last call. */
    List<String> say(String message) {
      handler.received(bytes(message));
      return takeHex();
    }

    @Override
    public Optional<SSLSession> tls() {
      Object session =
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {SSLSession.class},
              (proxy, getPeerCertificates, arguments) -> chain);
      return Optional.of((SSLSession) session);
    }
  }
}
