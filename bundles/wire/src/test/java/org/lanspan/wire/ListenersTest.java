package org.lanspan.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.testkit.VirtualClock;

class ListenersTest {
  private final VirtualClock clock = new VirtualClock();
  private final List<InetAddress> machine = new ArrayList<>(List.of(Addresses.parse("127.0.0.1")));
  private final List<String> events = new ArrayList<>();
  private final Listeners listeners =
      new Listeners(clock, "TLS", () -> machine, this::bind, bound -> {});

  @Test
  void anAddressThatAppearsLaterIsBoundWithinTwoSeconds() {
    listen("192.168.1.1:5300");
    assertThat(listeners.status().get(0).facts()).containsEntry("state", "waiting");
    machine.add(Addresses.parse("192.168.1.1"));
    clock.advance(2000);
    assertThat(listeners.status().get(0).facts()).containsEntry("state", "listening");
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void aPortInUseIsNamedInOneLine() {
    listen("127.0.0.1:53");
    assertThat(listeners.status().get(0).facts()).containsEntry("state", "in_use");
    assertThat(listeners.status().get(0).problems())
        .containsExactly("cannot listen on 127.0.0.1:53: the port is in use; will keep trying");
  }

  @Test
  void aChangeTouchesOnlyWhatChanged() {
    listen("127.0.0.1:1", "127.0.0.1:2");
    listen("127.0.0.1:2", "127.0.0.1:3");
    assertThat(events)
        .containsExactly("+127.0.0.1:1", "+127.0.0.1:2", "-127.0.0.1:1", "+127.0.0.1:3");
  }

  @Test
  void aWildcardBindsEachAddressAndFollowsThem() {
    listen("0.0.0.0:1");
    machine.set(0, Addresses.parse("10.0.0.1"));
    machine.add(Addresses.parse("fd00::1"));
    clock.advance(2000);
    assertThat(events).containsExactly("+127.0.0.1:1", "-127.0.0.1:1", "+10.0.0.1:1");
  }

  private void listen(String... endpoints) {
    listeners.configure(Arrays.stream(endpoints).map(Addresses::parseEndpoint).toList());
  }

  private Cancellable bind(InetSocketAddress endpoint) throws IOException {
    if (endpoint.getPort() == 53) {
      throw new BindException("Address already in use");
    }
    if (!machine.contains(endpoint.getAddress())) {
      throw new BindException("Cannot assign requested address");
    }
    events.add("+" + Addresses.text(endpoint));
    return () -> events.add("-" + Addresses.text(endpoint));
  }
}
