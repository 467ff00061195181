package org.lanspan.reactor.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Addresses;
import org.lanspan.testkit.VirtualClock;

class TlsHandshakeQueueTest {
  private final VirtualClock clock = new VirtualClock();
  private final TlsHandshakeQueue places = new TlsHandshakeQueue(clock);
  private final List<Peer> flood =
      IntStream.range(0, TlsHandshakeQueue.PLACES).mapToObj(i -> new Peer("10.0.0.66")).toList();

  @Test
  void pastTheLimitAHandshakeWaitsAndAnotherAddressGoesFirst() {
    Peer more = new Peer("10.0.0.66");
    Peer other = new Peer("10.0.0.7");
    assertThat(List.of(more.state, other.state)).containsOnly("waiting");
    places.leave(flood.get(0), true);
    assertThat(List.of(more.state, other.state)).containsExactly("waiting", "admitted");
  }

  @Test
  void anotherSubnetGoesBeforeAFloodFromManyAddresses() {
    IntStream.range(100, 200).forEach(host -> new Peer("10.0.0." + host));
    Peer other = new Peer("10.0.1.7");
    places.leave(flood.get(0), true);
    assertThat(other.state).isEqualTo("admitted");
  }

  @Test
  void aStalledPeerLosesItsPlaceToOneThatWaits() {
    flood.get(5).since = clock.now();
    Peer other = new Peer("10.0.0.7");
    clock.advance(TlsHandshakeQueue.STALL_MILLIS - 1);
    assertThat(other.state).isEqualTo("waiting");
    clock.advance(1);
    assertThat(other.state).isEqualTo("admitted");
    assertThat(flood).filteredOn(peer -> peer.state.equals("displaced")).containsOnly(flood.get(5));
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void aSlowPeerKeepsItsPlaceWhileNobodyWaits() {
    flood.get(5).since = clock.now();
    clock.advance(9000);
    assertThat(flood.get(5).state).isEqualTo("admitted");
  }

  private final class Peer implements TlsHandshakeQueue.Participant {
    private final InetAddress address;
    private String state = "waiting";
    private long since = Long.MAX_VALUE;

    Peer(String address) {
      this.address = Addresses.parse(address);
      places.enter(this);
    }

    @Override
    public InetAddress address() {
      return address;
    }

    @Override
    public void admitted() {
      state = "admitted";
    }

    @Override
    public long awaitsPeerSince() {
      return since;
    }

    @Override
    public void displaced() {
      state = "displaced";
    }
  }
}
