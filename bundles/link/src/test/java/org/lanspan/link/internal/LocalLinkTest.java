package org.lanspan.link.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.status.StatusItem;
import org.lanspan.link.internal.InterfaceState.Assigned;
import org.lanspan.testkit.VirtualClock;

class LocalLinkTest {
  private static final byte[] QUERY = {0, 0, 0, 0};
  private static final byte[] RESPONSE = {0, 0, (byte) 0x84, 0};
  private static final InetSocketAddress SELF = Addresses.parseEndpoint("192.168.7.1:5353");

  private final VirtualClock clock = new VirtualClock();
  private final Map<Family, FakeSocket> open = new EnumMap<>(Family.class);
  private final Set<Family> portTaken = EnumSet.noneOf(Family.class);
  private final Map<String, BiConsumer<InetSocketAddress, byte[]>> bound = new HashMap<>();
  private final Set<String> unbindable = new HashSet<>();
  private final LocalLink link = new LocalLink("iot", clock, this::open);

  private MdnsSocket bind(
      int index, InetAddress address, BiConsumer<InetSocketAddress, byte[]> heard)
      throws IOException {
    String key = Addresses.text(address) + "%" + index;
    if (unbindable.contains(key)) {
      throw new IOException("Address already in use");
    }
    assertThat(bound.put(key, heard)).as("a socket left open").isNull();
    return new FakeSocket(Family.of(address), heard) {
      @Override
      public void close() {
        bound.remove(key);
      }
    };
  }

  private MdnsSocket open(
      int index, InetAddress address, BiConsumer<InetSocketAddress, byte[]> heard)
      throws IOException {
    if (!address.isMulticastAddress()) {
      return bind(index, address, heard);
    }
    Family family = Family.of(address);
    if (portTaken.contains(family)) {
      throw new IOException("Address already in use");
    }
    FakeSocket socket = new FakeSocket(family, heard);
    assertThat(open.put(family, socket)).as("a socket left open").isNull();
    return socket;
  }

  private static InterfaceState device(int index, String ipv4) {
    return device(index, ipv4, OptionalLong.empty());
  }

  private static InterfaceState withCarrierChanges(long count) {
    return device(4, "192.168.7.1", OptionalLong.of(count));
  }

  private static InterfaceState device(int index, String ipv4, OptionalLong carrierChanges) {
    return new InterfaceState.Usable(
        index,
        1500,
        List.of(
            new Assigned(Addresses.parse(ipv4), 24),
            new Assigned(Addresses.parse("fe80::1"), 64),
            new Assigned(Addresses.parse("fd00:7::1"), 64)),
        List.of(Family.IPV4, Family.IPV6),
        List.of(),
        List.of(Prefix.parse("192.168.7.128/26")),
        carrierChanges);
  }

  private LinkState.Up up() {
    return (LinkState.Up) link.state();
  }

  private List<String> problems() {
    return link.describe(StatusItem.of("link", "iot")).build().problems();
  }

  @Test
  void anInterfaceThatAppearsBringsTheLinkUpWithItsRoutablePrefixes() {
    link.update(new InterfaceState.Unusable("interface br-iot does not exist"));
    assertThat(problems()).containsExactly("interface br-iot does not exist");
    Heard heard = new Heard();
    link.attach(heard);
    link.update(device(4, "192.168.7.1"));
    link.update(device(4, "192.168.7.1"));
    assertThat(heard.states).containsExactly(link.state());
    assertThat(up().prefixes())
        .containsExactly(Prefix.parse("192.168.7.0/24"), Prefix.parse("fd00:7::/64"));
    assertThat(problems()).isEmpty();
  }

  @Test
  void renumberingReopensOnlyTheIpv4SocketAndKeepsTheEpoch() {
    link.update(device(4, "192.168.7.1"));
    long epoch = up().epoch();
    Map<Family, FakeSocket> before = Map.copyOf(open);
    link.update(device(4, "192.168.8.1"));
    assertThat(open.get(Family.IPV4)).isNotSameAs(before.get(Family.IPV4));
    assertThat(open.get(Family.IPV6)).isSameAs(before.get(Family.IPV6));
    assertThat(up().epoch()).isEqualTo(epoch);
    assertThat(up().prefixes()).contains(Prefix.parse("192.168.8.0/24"));
  }

  @Test
  void anOutageOrANewIndexStartsANewEpoch() {
    List<Long> epochs = new ArrayList<>();
    link.update(device(4, "192.168.7.1"));
    epochs.add(up().epoch());
    link.update(new InterfaceState.Unusable("down"));
    assertThat(open).isEmpty();
    link.update(device(4, "192.168.7.1"));
    epochs.add(up().epoch());
    link.update(device(5, "192.168.7.1"));
    epochs.add(up().epoch());
    assertThat(epochs).doesNotHaveDuplicates();
  }

  @Test
  void aLossOfCarrierBetweenTwoPollsStartsANewEpoch() {
    link.update(withCarrierChanges(2));
    long before = up().epoch();
    Heard heard = new Heard();
    link.attach(heard);
    link.update(device(4, "192.168.7.1", OptionalLong.empty()));
    link.update(withCarrierChanges(2));
    assertThat(heard.states).as("while the count was only unreadable").isEmpty();

    link.update(withCarrierChanges(4));

    assertThat(heard.states).containsExactly(link.state());
    assertThat(up().epoch()).isNotEqualTo(before);
  }

  @Test
  void aSuccessorHasTheSameEpochAfterLossesOfCarrier() {
    link.update(withCarrierChanges(2));
    link.update(withCarrierChanges(4));
    link.update(new InterfaceState.Unusable("no carrier"));
    link.update(withCarrierChanges(6));
    link.closeSockets();

    LocalLink successor = new LocalLink("iot", clock, this::open);
    successor.update(withCarrierChanges(6));

    assertThat(successor.state()).isEqualTo(link.state());
  }

  @Test
  void unicastSocketsFollowTheOptionTheAddressesAndTheInterface() {
    link.update(device(4, "192.168.7.1"));
    long epoch = up().epoch();
    assertThat(bound).isEmpty();
    link.hearUnicast(true);
    assertThat(bound).containsOnlyKeys("192.168.7.1%4", "fe80::1%4", "fd00:7::1%4");
    assertThat(up().epoch()).isEqualTo(epoch);
    link.update(device(4, "192.168.8.1"));
    assertThat(bound).containsOnlyKeys("192.168.8.1%4", "fe80::1%4", "fd00:7::1%4");
    link.update(device(5, "192.168.8.1"));
    assertThat(bound).containsOnlyKeys("192.168.8.1%5", "fe80::1%5", "fd00:7::1%5");
    link.update(new InterfaceState.Unusable("down"));
    link.hearUnicast(true);
    assertThat(bound).isEmpty();
    link.update(device(5, "192.168.8.1"));
    assertThat(bound).hasSize(3);
    link.hearUnicast(false);
    assertThat(bound).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "192.168.7.1, 192.168.7.20, 1",
    "192.168.7.1, 192.168.1.20, 0",
    "192.168.7.1, 192.168.7.130, 0",
    "192.168.7.1, 169.254.1.1, 0",
    "fd00:7::1, fd00:7::20, 1",
    "fd00:7::1, fd00:1::20, 0",
    "fd00:7::1, fe80::20%4, 1",
    "fd00:7::1, fe80::20%5, 0",
    "fe80::1, fe80::20%4, 1"
  })
  void unicastIsHeardOnlyFromTheLink(String to, String from, int packets) throws IOException {
    link.hearUnicast(true);
    link.update(device(4, "192.168.7.1"));
    Heard heard = new Heard();
    link.attach(heard);

    bound.get(to + "%4").accept(new InetSocketAddress(InetAddress.getByName(from), 5353), RESPONSE);

    assertThat(heard.packets).isEqualTo(packets);
    assertThat(link.describe(StatusItem.of("link", "iot")).build().counters())
        .containsEntry("off_link_packets", 1L - packets);
  }

  @Test
  void anAddressThatCannotBeBoundIsReportedAndTriedAgain() {
    unbindable.add("fe80::1%4");
    link.hearUnicast(true);
    link.update(device(4, "192.168.7.1"));
    assertThat(up().families()).hasSize(2);
    assertThat(problems())
        .containsExactly("cannot hear unicast replies on [fe80::1]:5353: Address already in use");
    unbindable.clear();
    link.update(device(4, "192.168.7.1"));
    assertThat(bound).hasSize(3);
    assertThat(problems()).isEmpty();
  }

  @Test
  void aUnicastToThisMachineDoesNotComeBackToItsSender() {
    link.hearUnicast(true);
    link.update(device(4, "192.168.7.1"));
    Heard sender = new Heard();
    link.attach(sender).unicast(SELF, RESPONSE);
    bound.get("192.168.7.1%4").accept(SELF, RESPONSE.clone());
    assertThat(sender.packets).isZero();
  }

  @Test
  void aFamilyWhosePortIsTakenIsReportedAndTriedAgain() {
    portTaken.add(Family.IPV4);
    link.update(device(4, "192.168.7.1"));
    assertThat(up().families()).containsExactly(Family.IPV6);
    assertThat(problems()).containsExactly("cannot use IPv4 port 5353: Address already in use");
    portTaken.clear();
    link.update(device(4, "192.168.7.1"));
    assertThat(up().families()).hasSize(2);
    assertThat(problems()).isEmpty();
  }

  @Test
  void anEchoReachesEveryAttachmentButItsSenderAndASecondCopyReachesAll() {
    link.update(device(4, "192.168.7.1"));
    Heard sender = new Heard();
    Heard other = new Heard();
    link.attach(other);
    link.attach(sender).multicast(Family.IPV4, QUERY);
    open.get(Family.IPV4).heard.accept(SELF, QUERY.clone());
    assertThat(List.of(sender.packets, other.packets)).containsExactly(0, 1);
    open.get(Family.IPV4).heard.accept(SELF, QUERY.clone());
    assertThat(List.of(sender.packets, other.packets)).containsExactly(1, 2);
  }

  @Test
  void anEchoThatNeverCameDoesNotHideALaterPacket() {
    link.update(device(4, "192.168.7.1"));
    Heard sender = new Heard();
    link.attach(sender).multicast(Family.IPV4, QUERY);
    clock.advance(5000);
    open.get(Family.IPV4).heard.accept(SELF, QUERY);
    assertThat(sender.packets).isOne();
  }

  @Test
  void onlyQueriesMoveTheTimeOfTheLastQuery() {
    link.update(device(4, "192.168.7.1"));
    MulticastLink.Attachment attachment = link.attach(new Heard());
    attachment.multicast(Family.IPV4, RESPONSE);
    assertThat(link.lastQueryAt()).isEqualTo(Scheduler.NEVER);
    clock.advance(70);
    attachment.multicast(Family.IPV6, QUERY);
    assertThat(link.lastQueryAt()).isEqualTo(70);
  }

  @Test
  void aSendErrorIsShownUntilASendSucceeds() {
    link.update(device(4, "192.168.7.1"));
    MulticastLink.Attachment attachment = link.attach(new Heard());
    open.get(Family.IPV4).firewalled = true;
    attachment.multicast(Family.IPV4, QUERY);
    assertThat(problems()).containsExactly("cannot send in IPv4: Operation not permitted");
    open.get(Family.IPV4).firewalled = false;
    attachment.multicast(Family.IPV4, QUERY);
    assertThat(problems()).isEmpty();
  }

  private static final class Heard implements MulticastLink.Listener {
    final List<LinkState> states = new ArrayList<>();
    int packets;

    @Override
    public void stateChanged(LinkState state) {
      states.add(state);
    }

    @Override
    public void received(InetSocketAddress source, byte[] message) {
      packets++;
    }
  }

  private class FakeSocket implements MdnsSocket {
    final Family family;
    final BiConsumer<InetSocketAddress, byte[]> heard;
    boolean firewalled;

    FakeSocket(Family family, BiConsumer<InetSocketAddress, byte[]> heard) {
      this.family = family;
      this.heard = heard;
    }

    @Override
    public void multicast(byte[] message) throws IOException {
      if (firewalled) {
        throw new IOException("Operation not permitted");
      }
    }

    @Override
    public void unicast(InetSocketAddress destination, byte[] message) throws IOException {
      multicast(message);
    }

    @Override
    public void close() {
      open.remove(family);
    }
  }
}
