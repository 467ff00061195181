package org.lanspan.dnssd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Addresses;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

class DeviceTest {
  private static final Name HOST = Names.parse("h0.local");
  private static final String ADDRESSES = "h0.local. 9 A 192.168.2.20\nh0.local. 9 AAAA fd00::20\n";

  static RecordLookup lookup(String text) {
    List<Record> all = ZoneText.records(text);
    return (name, type) ->
        all.stream().filter(it -> it.getName().equals(name) && it.getType() == type).toList();
  }

  @Test
  void aHostsOwnAddressesComeBeforeAnAlias() {
    Device device = Device.read(lookup(ADDRESSES + "h0.local. 9 CNAME h1.local."), HOST);

    assertThat(device.addresses())
        .containsExactly(Addresses.parse("192.168.2.20"), Addresses.parse("fd00::20"));
    assertThat(device.host()).isEqualTo(HOST);
  }

  @Test
  void aliasesAreFollowedUpToTheLimit() {
    Device device = behindAliases(Device.MAX_ALIASES);

    assertThat(device.name()).isEqualTo(HOST);
    assertThat(device.host()).isEqualTo(Names.parse("h4.local"));
    assertThat(device.addresses()).containsExactly(Addresses.parse("192.168.2.20"));
    assertThat(behindAliases(Device.MAX_ALIASES + 1).addresses()).isEmpty();
  }

  @Test
  void aCircleOfAliasesIsGoneRoundOnce() {
    Device device =
        Device.read(lookup("h0.local. 9 CNAME h1.local.\nh1.local. 9 CNAME h0.local."), HOST);

    assertThat(device.aliases()).hasSize(2);
    assertThat(device.addresses()).isEmpty();
  }

  @Test
  void aLinkIsNotBelievedAboutAHostOutsideLocal() {
    Device device =
        Device.read(lookup("h0.local. 9 CNAME a.example.\na.example. 9 A 192.168.2.66"), HOST);

    assertThat(device.isOutside()).isTrue();
    assertThat(device.addresses()).isEmpty();
  }

  @Test
  void addressesBecomeRecordsOfTheirFamily() {
    Device device =
        Device.of(HOST, List.of(Addresses.parse("192.168.2.20"), Addresses.parse("fd00::20")), 9);

    assertThat(device.addressRecords()).isEqualTo(ZoneText.records(ADDRESSES));
  }

  private static Device behindAliases(int count) {
    String aliases =
        IntStream.range(0, count)
            .mapToObj(i -> "h%d.local. 9 CNAME h%d.local.\n".formatted(i, i + 1))
            .collect(Collectors.joining());
    return Device.read(lookup(aliases + "h" + count + ".local. 9 A 192.168.2.20"), HOST);
  }
}
