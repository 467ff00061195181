package org.lanspan.lab.srp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Program;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.PushClient;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Type;

/** Devices on {@code iot} register, and a client on {@code lan} finds them. */
@LabTest
class SrpIT {
  private static final String ZONE = ".srp.home.arpa.";
  private static final String CONFIGURATION =
      """
      config dns
        list listen '192.168.1.1:5300'
        list listen '192.168.2.1:5300'
        list listen_tls '192.168.1.1:8853'
        list listen_tls '192.168.2.1:8853'
      config link 'lan'
        option interface 'lan'
      config link 'iot'
        option interface 'iot'
      config srp
        list allow_udp 'iot'
      """;

  private HomeNetwork home;
  private Host device;
  private Lanspan gateway;
  private Lanspan client;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    device = home.iot().host("nas", 20);
    gateway = new Lanspan(home.gateway()).start(CONFIGURATION);
    client = new Lanspan(device);
  }

  @Test
  void registerFindsTheRegistrarAndItsServiceReachesDigAndASubscriberUntilItStops() {
    String instance = "Files._smb._tcp" + ZONE;
    try (PushClient subscriber = subscribe("_smb._tcp")) {
      Program register =
          client.begin(
              "srp", "register", "--resolver=192.168.2.1:5300", "Files", "_smb._tcp", "445", "k=v");
      register.awaitLog("on nas.srp.home.arpa with 192.168.2.1:8853 over TLS for 7200 s");

      subscriber.await("add Files._smb._tcp.srp.home.arpa");
      Dig.Reply browse = home.dig().ask("_smb._tcp" + ZONE, "PTR");
      assertThat(browse.data()).containsExactly(instance);
      assertThat(browse.additionals())
          .extracting(Dig.Line::data)
          .containsExactly("0 0 445 nas" + ZONE, "\"k=v\"", "192.168.2.20");
      assertThat(home.dig().lookup("nas.default.service.arpa", "A"))
          .containsExactly("192.168.2.20");

      register.stop();
      assertThat(register.log()).contains("removed nas.srp.home.arpa");
      subscriber.await("remove");
      assertThat(home.dig().ask("_smb._tcp" + ZONE, "PTR").isNoData()).isTrue();
    }
  }

  @Test
  void nameOfAnotherKeyMakesRegisterRenameUntilItIsReleased() {
    assertThat(sendFromIot(new SrpDevice("sensor").update("192.168.2.99"))).isEqualTo("NOERROR");
    String[] register = {"register", "--once", "--server=192.168.2.1:5300", "--host=sensor"};

    assertThat(client.command("srp", register).output()).startsWith("registered sensor-2.");
    assertThat(gateway.process().log()).containsOnlyOnce("sensor is held by another key");
    assertThat(gateway.command("srp", "release", "sensor").status()).isZero();
    assertThat(client.command("srp", register).output()).startsWith("registered sensor.");
    assertThat(home.dig().lookup("sensor" + ZONE, "A")).containsExactly("192.168.2.20");
  }

  @Test
  void udpFromAnotherLinkIsRefusedAndCounted() {
    try (RawClient outsider = home.rawClient()) {
      outsider.send(new SrpDevice("stray").update("192.168.1.10").signed());
      assertThat(outsider.receive().getRcode()).isEqualTo(Rcode.REFUSED);
    }
    assertThat(gateway.status().item("srp", "registrar").counter("refused_udp")).isOne();
  }

  @Test
  void reloadedRulesTakeServicesFromASubscriberButLeaveTheRegistrarToBeFound() {
    SrpDevice.Draft lamp =
        new SrpDevice("lamp")
            .update("192.168.2.30")
            .service("Hall._hap._udp", 1, "")
            .service("Safe._hap._udp", 2, "");
    assertThat(sendFromIot(lamp)).isEqualTo("NOERROR");
    String closed = CONFIGURATION + " list visible_to 'iot'\n";
    try (PushClient subscriber = subscribe("_hap._udp").await("add Safe")) {
      reload(
          closed + "config share 'hall'\n option from 'srp'\n list to 'lan'\n list name 'Hall'\n");
      subscriber.await("remove Safe");
      assertThat(home.dig().lookup("_hap._udp" + ZONE, "PTR"))
          .containsExactly("Hall._hap._udp" + ZONE);
      assertThat(home.dig().ask("Safe._hap._udp" + ZONE, "SRV").isNoData()).isTrue();

      reload(closed);
      subscriber.await("retry-delay rcode=" + Rcode.REFUSED);
      assertThat(home.dig().ask("lamp" + ZONE, "A").status()).isEqualTo("REFUSED");
      assertThat(home.dig().lookup("b._dns-sd._udp.home.arpa", "PTR"))
          .isEqualTo(List.of("iot.home.arpa.", "lan.home.arpa."));
      Host.Result registered =
          new Lanspan(home.client())
              .command("srp", "register", "--once", "--resolver=192.168.1.1:5300");
      assertThat(registered.output())
          .as(registered.errors())
          .startsWith("registered client.srp.home.arpa");
    } finally {
      reload(CONFIGURATION);
    }
  }

  @Test
  void registrationAndItsSubscriberOutlastARestartOfTheBundle() {
    SrpDevice plug = new SrpDevice("plug");
    assertThat(sendFromIot(plug.update("192.168.2.40").service("One._plug._udp", 1, "")))
        .isEqualTo("NOERROR");
    try (PushClient subscriber = subscribe("_plug._udp").await("add One")) {
      assertThat(gateway.command("bundle", "stop", "srp").status()).isZero();
      assertThat(gateway.command("bundle", "start", "srp").status()).isZero();

      assertThat(home.dig().lookup("plug" + ZONE, "A")).containsExactly("192.168.2.40");
      assertThat(sendFromIot(plug.update("192.168.2.40").service("Two._plug._udp", 2, "")))
          .isEqualTo("NOERROR");
      subscriber.await("add Two");
    }
  }

  private PushClient subscribe(String type) {
    return new PushClient(home.client(), home.lan().v4(1))
        .subscribe(1, type + ".srp.home.arpa", Type.PTR);
  }

  private String sendFromIot(SrpDevice.Draft update) {
    try (RawClient sender = new RawClient(device, home.iot(), home.iot().v4(1), Lanspan.PORT)) {
      sender.send(update.signed());
      return Rcode.string(sender.receive().getRcode());
    }
  }

  private void reload(String configuration) {
    gateway.configure(configuration);
    Host.Result result = gateway.command("reload");
    assertThat(result.status()).as(result.errors()).isZero();
  }
}
