package org.lanspan.relay.client.internal;

import static org.lanspan.testkit.DsoText.response;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;
import static org.lanspan.testkit.WireText.sized;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.crypto.PeerCertificates;
import org.lanspan.testkit.RecordingStream;
import org.lanspan.testkit.VirtualClock;

/**
 * Base of the tests: the link attic, which is 3 on a relay whose part the test plays in bytes from
 * the draft.
 */
abstract class RelayClientFixture implements Streams {
  static final RelayEndpoint TARGET =
      new RelayEndpoint(
          Addresses.parseEndpoint("192.0.2.2:1917"),
          "relay.example",
          new PeerCertificates(List.of()));
  static final String KEEPALIVE = "0001 0008 00003a98 00002710";
  static final String UP4 = unidirectional("f900 0005 01 00000003 f90b 0005 18 c0a80701");
  static final String UP6 =
      unidirectional("f900 0005 02 00000003 f90b 0011 40 fd000007000000000000000000000000");
  static final String DOWN4 = unidirectional("f90a 0005 01 00000003");
  static final String QUERY = "0000 0000 0001 0000 0000 0000 'laser' 'local' 00 0001 0001";
  static final String RESPONSE =
      "0000 8400 0000 0001 0000 0000 'laser' 'local' 00 0001 8001 00001194 0004 c0a80714";
  static final String FROM_DEVICE =
      unidirectional("f903" + sized(RESPONSE) + "f906 0006 14e9 c0a80714 f904 0005 01 00000003");

  /** A connection that the client has begun. */
  record Attempt(long at, RecordingStream stream, Stream.Handler handler) {}

  final VirtualClock clock = new VirtualClock();
  final List<Attempt> attempts = new ArrayList<>();
  final RelayConnections relays =
      new RelayConnections(clock, new SplittableRandom(1), target -> this);
  final RelayedLink link = relays.open("attic", TARGET, 3);

  @Override
  public Stream connect(InetSocketAddress remote, StreamOptions options, Stream.Handler handler) {
    attempts.add(new Attempt(clock.now(), new RecordingStream(Addresses.text(remote)), handler));
    return latest().stream();
  }

  @Override
  public Cancellable listen(
      InetSocketAddress local, StreamOptions options, Function<Stream, Stream.Handler> acceptor) {
    throw new AssertionError("a client does not listen");
  }

  Attempt latest() {
    return attempts.get(attempts.size() - 1);
  }

  /** Establishes the session, and follows the Link State response with these messages. */
  void accept(String... reports) {
    latest().handler().opened();
    relaySends(response(1, 0, KEEPALIVE));
    sent();
    latest().handler().received(bytes(response(2, 0, "")));
    relaySends(reports);
  }

  /** The relay sends these in one segment. */
  void relaySends(String... messages) {
    List.of(messages).forEach(message -> latest().handler().received(bytes(message)));
    clock.advance(0);
  }

  List<String> sent() {
    return latest().stream().takeHex();
  }

  /** Lets time pass with a relay that answers Keepalives, and gives what else it was sent. */
  List<String> pass(long millis) {
    List<String> others = new ArrayList<>();
    for (long left = millis; left > 0; left -= 500) {
      clock.advance(Math.min(500, left));
      for (String message : sent()) {
        if (message.endsWith(hex(KEEPALIVE))) {
          relaySends(response(idOf(message), 0, KEEPALIVE));
        } else {
          others.add(message);
        }
      }
    }
    return others;
  }

  /** Runs the clock until the client connects again, and says how long that took. */
  long awaitAttempt() {
    long start = clock.now();
    for (int before = attempts.size(); attempts.size() == before; ) {
      clock.advance(1);
    }
    return latest().at() - start;
  }

  LinkState.Up up() {
    return (LinkState.Up) link.state();
  }

  String whyDown() {
    return ((LinkState.Down) link.state()).reason();
  }

  static int idOf(String message) {
    return Integer.parseInt(message.substring(0, 4), 16);
  }

  static String encapsulated(String packet) {
    return unidirectional("f903" + sized(packet) + "f904 0005 01 00000003");
  }
}
