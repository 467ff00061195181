package org.lanspan.sleep.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.Verdict;
import org.lanspan.api.status.StatusItem;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Name;

/** Base of the tests: a sleep proxy on a link with a host, {@code nas}, and its neighbour. */
abstract class SleepFixture {
  static final String V4 = "192.168.7.20";
  static final String V6 = "fd00:7::20";
  static final Name NAS = Names.parse("nas.local");
  static final Owner OWNER = owner(20);

  final VirtualClock clock = new VirtualClock();
  final VirtualLink link = new VirtualLink("lan", clock);
  final VirtualEthernet wire = new VirtualEthernet(clock);
  final VirtualEthernet.Station nas = wire.station(20, V4, V6);
  final VirtualEthernet.Station neighbor = wire.station(10, "192.168.7.10", "fd00:7::10");
  final Map<Name, Registration> registered = new LinkedHashMap<>();
  final List<Name> withdrawn = new ArrayList<>();
  final List<String> stored = new ArrayList<>();
  final Registrar registrar =
      new Registrar() {
        @Override
        public List<Registration> registrations() {
          return List.copyOf(registered.values());
        }

        @Override
        public void conflict(Name host, String reason) {
          throw new AssertionError(reason);
        }

        @Override
        public void withdraw(Name host, String reason) {
          withdrawn.add(host);
        }
      };
  SleepProxy proxy;
  Cancellable attachment;

  @BeforeEach
  void start() {
    proxy =
        new SleepProxy(
            clock,
            wire,
            new AddressProofs(stored.isEmpty() ? "" : stored.get(stored.size() - 1), stored::add));
    proxy.setLinks(List.of(link));
    attachment = proxy.attach(registrar);
  }

  @AfterEach
  void nothingIsLeftAfterClosing() {
    proxy.close();
    clock.advance(0);
    assertThat(wire.isOpen()).isFalse();
    assertThat(clock.pendingTimers()).isZero();
  }

  static Owner owner(int station) {
    String mac = VirtualEthernet.mac(station).toString();
    return new Owner(5, mac, mac, "");
  }

  /** An update from the first of the addresses. */
  Registration update(Name host, Owner owner, String... addresses) {
    List<InetAddress> all = Stream.of(addresses).map(Addresses::parse).toList();
    return new Registration(
        host,
        new KEYRecord(host, DClass.IN, 0, 0, 3, 13, new byte[64]),
        all.stream().filter(it -> !it.isLinkLocalAddress()).toList(),
        all.stream().filter(InetAddress::isLinkLocalAddress).toList(),
        List.of(),
        all.get(0),
        Optional.ofNullable(owner),
        clock.now(),
        clock.now() + 7_200_000);
  }

  /** Does as the registrar does, and gives how long the review took. */
  long register(Registration registration) {
    long start = clock.now();
    List<Verdict> verdicts = new ArrayList<>();
    proxy.review(registration, verdicts::add);
    while (verdicts.isEmpty() && clock.now() - start < SleepProxy.REVIEW_MILLIS) {
      clock.advance(100);
    }
    assertThat(verdicts).containsExactly(Verdict.ACCEPTED);
    registered.put(registration.host(), registration);
    proxy.changed(registration);
    clock.advance(0);
    return clock.now() - start;
  }

  long register(Owner owner, String... addresses) {
    return register(update(NAS, owner, addresses));
  }

  /** Silences nas, and gives what the gateway sends in the next 10 s. */
  List<String> sleep() {
    nas.awake = false;
    wire.takeSaid();
    return saidWithin(10_000);
  }

  void registerAndSleep() {
    register(OWNER, V4, V6);
    sleep();
  }

  List<String> saidWithin(long millis) {
    clock.advance(millis);
    return wire.takeSaid();
  }

  static List<String> claims(List<String> said) {
    return said.stream()
        .filter(line -> line.endsWith("is at gateway"))
        .map(line -> line.split(" ", -1)[2])
        .distinct()
        .toList();
  }

  Map<String, String> facts() {
    return proxy.sleepers().stream()
        .filter(item -> item.name().equals(Names.text(NAS)))
        .findAny()
        .orElseThrow()
        .facts();
  }

  String state() {
    return facts().get("state");
  }

  StatusItem linkStatus() {
    StatusItem.Builder item = StatusItem.of("sleep_proxy", "lan");
    proxy.describe("lan", item);
    return item.build();
  }
}
