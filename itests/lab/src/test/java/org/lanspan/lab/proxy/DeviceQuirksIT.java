package org.lanspan.lab.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** Devices whose packets are well-formed, and odd. */
@LabTest
class DeviceQuirksIT {
  private static final String ZONE = "iot.home.arpa.";

  private HomeNetwork home;
  private ScriptedDevice device;
  private Lanspan lanspan;
  private Dig dig;
  private int hosts;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    device = new ScriptedDevice(home.iot().host("device", 20), home.iot(), Family.IPV4);
    lanspan = new Lanspan(home.gateway()).start(HomeNetwork.PATIENT_CONFIGURATION);
    dig = home.dig();
  }

  @Test
  void namesPassByteForByteAndAreEscapedWhereShown() {
    String type = "_Far_Too-Long--For-RFC6763._tcp";
    List<ServiceRecords> services =
        List.of(
            service("v1\\.2\\032Caf\\195\\169", type),
            service("one\\013\\010two\\027[2J", type),
            service("\\\"<script>\\\\\\255", type));
    services.forEach(service -> device.serve(service.records()));

    assertThat(browse(type))
        .containsExactlyInAnyOrderElementsOf(services.stream().map(it -> it.nameIn(ZONE)).toList());
    for (ServiceRecords service : services) {
      assertThat(dig.lookup(service.nameIn(ZONE), "SRV")).containsExactly("0 0 631 box." + ZONE);
    }
    assertThat(lanspan.command("browse", type).output())
        .contains("Café", "two")
        .doesNotContain("\r", "\ntwo", "\033");
  }

  @Test
  void anEmptyTxtBecomesOneZeroByte() {
    device.send(new MdnsResponseBuilder().raw("empty._txt._tcp.local.", Type.TXT, ""));

    assertThat(dig.ask("empty._txt._tcp." + ZONE, "TXT", "+unknownformat").data())
        .containsExactly("\\# 1 00");
  }

  @Test
  void txtKeysAndBinaryValuesAreUnchanged() {
    String data = "\"key\" \"key=\" \"bin=\\000\\255\\128\"";

    device.send(new MdnsResponseBuilder().unique("odd._txt._tcp.local. 4500 TXT " + data));

    assertThat(dig.lookup("odd._txt._tcp." + ZONE, "TXT")).containsExactly(data);
  }

  @Test
  void theCacheFlushBitOnAServicePtrLeavesOtherDevices() {
    ServiceRecords polite = service("polite", "_flush._tcp");
    ServiceRecords rude = service("rude", "_flush._tcp");

    // A flush spares records of the last second, and takes a second (RFC 6762 §10.2).
    device.send(polite.announcement());
    device.send(new MdnsResponseBuilder().unique(rude.records()).toWire(), Duration.ofMillis(1500));
    Wait.eventually(() -> assertThat(browse("_flush._tcp")).contains(rude.nameIn(ZONE)));

    Wait.throughout(
        Duration.ofMillis(1500),
        () -> assertThat(browse("_flush._tcp")).contains(polite.nameIn(ZONE)));
  }

  @Test
  void aChangedSrvOrTxtWithoutTheCacheFlushBitReplacesTheOld() {
    ServiceRecords service = service("moved", "_change._tcp");
    String name = service.nameIn(ZONE);
    device.send(new MdnsResponseBuilder().shared(service.records()));
    assertThat(dig.lookup(name, "SRV")).containsExactly("0 0 631 box." + ZONE);

    MdnsResponseBuilder changed =
        new MdnsResponseBuilder()
            .shared(service.srv().replace("631", "8631"), service.txt().replace("=1", "=2"));
    device.send(changed.toWire(), Duration.ofMillis(1200));

    Wait.eventually(
        () -> {
          assertThat(dig.lookup(name, "SRV")).containsExactly("0 0 8631 box." + ZONE);
          assertThat(dig.lookup(name, "TXT")).containsExactly("\"txtvers=2\"");
        });
  }

  @Test
  void aGoodbyeWithOnlyThePtrRemovesTheServiceFromEveryBrowse() {
    ServiceRecords stays = service("stays", "_bye._tcp");
    ServiceRecords leaves = service("leaves", "_bye._tcp");
    for (ServiceRecords service : List.of(stays, leaves)) {
      device.send(service.announcement().shared("_color._sub." + service.ptr()));
    }
    assertThat(browse("_bye._tcp")).hasSize(2);
    assertThat(browse("_color._sub._bye._tcp")).hasSize(2);

    device.send(new MdnsResponseBuilder().shared(leaves.ptr().replace(" 4500 ", " 0 ")));

    Wait.eventually(
        () -> {
          assertThat(browse("_bye._tcp")).containsExactly(stays.nameIn(ZONE));
          assertThat(browse("_color._sub._bye._tcp")).containsExactly(stays.nameIn(ZONE));
        });
    assertThat(lanspan.command("browse", "_bye._tcp").output())
        .contains("stays")
        .doesNotContain("leaves");
  }

  @Test
  void aHostWithOnlyLinkLocalAddressesIsHiddenAndStatusSaysWhy() {
    ServiceRecords reachable = service("reachable", "_hide._tcp");
    ServiceRecords stranded =
        new ServiceRecords("stranded", "_hide._tcp", "stranded", "169.254.7.7");
    device.serve(reachable.records());
    device.serve(
        stranded.ptr(),
        stranded.srv(),
        stranded.txt(),
        stranded.hostAddress(),
        "stranded.local. 120 AAAA fe80::77");

    assertThat(browse("_hide._tcp")).containsExactly(reachable.nameIn(ZONE));
    assertThat(dig.ask(stranded.nameIn(ZONE), "SRV")).matches(Dig.Reply::isNoData);
    assertThat(lanspan.status().all("unanswered"))
        .filteredOn(item -> item.name().startsWith("stranded"))
        .singleElement()
        .satisfies(item -> assertThat(item.fact("reason")).contains("link-local"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"AAAA", "HTTPS"})
  void anIpv4OnlyHostWithoutNsecGetsNoDataWithinHalfASecond(String type) {
    // A new host each time, until the machine's load does not get in the way.
    Wait.eventually(
        () -> {
          String host = "only4-" + hosts++;
          device.serve(host + ".local. 120 A 192.168.2.20");

          Dig.Reply reply = dig.ask(host + "." + ZONE, type);

          assertThat(reply).matches(Dig.Reply::isNoData);
          assertThat(reply.took()).isLessThanOrEqualTo(Duration.ofMillis(500));
        });
  }

  private ServiceRecords service(String instance, String type) {
    return new ServiceRecords(instance, type, "box", home.iot().v4(20));
  }

  private List<String> browse(String type) {
    return dig.lookup(type + "." + ZONE, "PTR");
  }
}
