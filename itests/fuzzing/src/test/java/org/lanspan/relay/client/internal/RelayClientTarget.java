package org.lanspan.relay.client.internal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.fuzz.SeedSamples.dso;
import static org.lanspan.testkit.WireText.sized;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.crypto.PeerCertificates;
import org.lanspan.fuzz.FakeDsoServer;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.relay.RelayTlvs;

/** Whatever a relay says, the link's state stays within bounds and closing leaves no timer. */
public final class RelayClientTarget implements FuzzTarget {
  private static final RelayEndpoint RELAY =
      new RelayEndpoint(
          Addresses.parseEndpoint("192.0.2.1:853"),
          "relay.example",
          new PeerCertificates(List.of()));

  @Override
  public List<byte[]> seeds() {
    String keepalive = dso("0001 b000", "0001 0008 00003a98 00002710");
    String up = dso("0000 3000", "f900 0005 01 00000003 f90b 0005 18 c0a80701");
    String up6 =
        dso("0000 3000", "f900 0005 02 00000003 f90b 0011 40 fd000007000000000000000000000000");
    String packet = sized("0000 0000 0001 0000 0000 0000 'a' 'local' 00 0001 0001");
    String heard =
        dso("0000 3000", "f903" + packet + "f906 0006 14e9 c0a80714 f904 0005 01 00000003");
    String down = dso("0000 3000", "f90a 0005 01 00000003");
    return List.of(
        InputMessage.script(keepalive, dso("0002 b000", ""), up, dso("0003 b000", ""), heard, down),
        InputMessage.script(
            keepalive, dso("0002 b000", ""), up6, dso("0003 b005", "0002 0004 000003e8")));
  }

  @Override
  public boolean run(byte[] input) {
    VirtualClock clock = new VirtualClock();
    FakeDsoServer relay = new FakeDsoServer();
    RelayConnections relays =
        new RelayConnections(clock, new SplittableRandom(1), target -> new Network(relay));
    RelayedLink link = relays.open("attic", RELAY, 3);
    Port port = new Port();
    MulticastLink.Attachment attachment = link.attach(port);
    attachment.needTraffic(true);
    for (InputMessage step : InputMessage.in(input)) {
      clock.advance(step.pauseMillis());
      relay.say(step.message());
    }
    clock.advance(1_000);
    relays.status().forEach(item -> item.problems().forEach(SharedInvariants::printable));
    attachment.cancel();
    relays.close(link);
    SharedInvariants.noTimersLeft(clock);
    return port.heard;
  }

  private static void check(LinkState state) {
    assertTrue(state.prefixes().size() <= 2 * RelayTlvs.MAX_PREFIXES);
    if (state instanceof LinkState.Up up) {
      assertFalse(up.families().isEmpty());
    } else {
      SharedInvariants.printable(((LinkState.Down) state).reason());
    }
  }

  private static final class Port implements MulticastLink.Listener {
    private boolean heard;

    @Override
    public void stateChanged(LinkState state) {
      check(state);
    }

    @Override
    public void received(InetSocketAddress source, byte[] message) {
      heard = true;
    }
  }

  private record Network(FakeDsoServer relay) implements Streams {
    @Override
    public Stream connect(InetSocketAddress remote, StreamOptions options, Stream.Handler handler) {
      return relay.answer(handler);
    }

    @Override
    public Cancellable listen(
        InetSocketAddress local, StreamOptions options, Function<Stream, Stream.Handler> acceptor) {
      throw new AssertionError("a client does not listen");
    }
  }
}
