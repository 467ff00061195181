package org.lanspan.lab.share;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.Capture;
import org.lanspan.lab.DropRule;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Jmdns;
import org.lanspan.lab.programs.Zeroconf;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.testkit.SrpDevice;

/** Some of iot's devices, shown in .local on guest to programs that we did not write. */
@LabTest
class ShareIT {
  private static final String LINKS =
      HomeNetwork.CONFIGURATION
          + """
          config link 'guest'
            option interface 'guest'
          config srp
            list allow_udp 'iot'
          config share 'printing'
            option from 'iot'
            list to 'guest'
            list type '_ipp._tcp'
            list name 'Lobby*'
          config share 'files'
            option from 'iot'
            list to 'guest'
            list type '_smb._tcp'
          config share 'lights'
            option from 'srp'
            list to 'guest'
          """;
  private static final String CASTING =
      """
      config share 'casting'
        option from 'iot'
        list to 'guest'
        list type '_googlecast._tcp'
      """;

  private HomeNetwork home;
  private Link guest;
  private Avahi laser;
  private Avahi nas;
  private Avahi phone;
  private Lanspan lanspan;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    guest = lab.link("guest");
    home.gateway().join(guest, 1);
    laser = Avahi.start(home.iot().host("laser", 20));
    laser.publish("Lobby", "_ipp._tcp", 631, "rp=ipp/print");
    laser.publish("Secret shell", "_ssh._tcp", 22);
    Avahi.start(home.iot().host("secret", 21)).publish("Secret printer", "_ipp._tcp", 631);
    nas = Avahi.start(home.iot().host("nas", 22).join(guest, 22));
    nas.publish("Files", "_smb._tcp", 445);
    phone = Avahi.start(guest.host("phone", 10));
    // Lanspan must overhear no announcement, on either link: it has to ask.
    try (Capture capture = guest.capture()) {
      capture.awaitQuiet(Duration.ofMillis(2500));
    }
    lanspan = new Lanspan(home.gateway()).start(LINKS + CASTING);
  }

  @Test
  void threeBrowsersResolveASharedDeviceAndSeeNothingElse() {
    try (Capture onGuest = guest.capture();
        Capture onLan = home.lan().capture()) {
      Host laptop = guest.host("laptop", 11);
      List<Program> libraries =
          List.of(
              Zeroconf.browse(laptop, "_ipp._tcp"),
              Jmdns.browse(guest.host("tablet", 12), guest.v4(12), "_ipp._tcp", "_ssh._tcp"));
      Program shells = Zeroconf.browse(laptop, "_ssh._tcp");
      Program everything = phone.browse("--all", "--resolve");

      everything.awaitLog(";Lobby;_ipp._tcp;local;laser.local;192.168.2.20;631;\"rp=ipp/print\"");
      libraries.forEach(it -> it.awaitLog("resolved Lobby._ipp._tcp.local. laser.local. 631 "));
      assertThat(libraries).allMatch(it -> it.log().contains("192.168.2.20"));
      assertThat(oneShot(laptop, "laser.local")).contains("192.168.2.20");
      assertThat(oneShot(laptop, "secret.local")).doesNotContain("192.168.2.21");

      assertThat(List.of(everything, shells, libraries.get(0), libraries.get(1)))
          .allSatisfy(it -> assertThat(it.log()).doesNotContainIgnoringCase("secret"))
          .allSatisfy(Program::close);
      assertThat(onGuest.mdnsFrom(1))
          .isNotEmpty()
          .allSatisfy(
              packet ->
                  assertThat(packet.message().toString())
                      .doesNotContainIgnoringCase("secret")
                      .doesNotContain("_ssh", "fe80"));
      assertThat(onLan.mdnsFrom(1)).isEmpty();
    }
  }

  @Test
  void aBrowserHearsOfAnArrivalAChangeOfRulesAndADeparture() {
    // Without its queries, only an announcement can tell the browser.
    try (DropRule deaf = home.gateway().drop("iifname guest udp dport 5353");
        Program browser = phone.browse("_googlecast._tcp")) {
      Program device = laser.publish("Den", "_googlecast._tcp", 8009);
      awaitEvents(browser, "+");

      reload(LINKS);
      awaitEvents(browser, "+-");
      reload(LINKS + CASTING);
      awaitEvents(browser, "+-+");

      device.stop();
      awaitEvents(browser, "+-+-");
    }
  }

  @Test
  void aHostOnBothLinksKeepsItsNameWhetherItCameBeforeOrAfter() {
    try (Program browser = phone.browse("--resolve", "_smb._tcp")) {
      Avahi later = Avahi.start(home.iot().host("mac", 23).join(guest, 23));
      later.publish("Photos", "_smb._tcp", 445);
      browser.awaitLog(";Files;_smb._tcp;local;nas.local;192.168.3.22;445;");
      browser.awaitLog(";Photos;_smb._tcp;local;mac.local;192.168.3.23;445;");
      Wait.eventually(
          () ->
              assertThat(lanspan.status().item("sharing", "iot to guest").gauge("yielded_services"))
                  .isGreaterThanOrEqualTo(2));

      assertThat(browser.log()).doesNotContain("192.168.2.22", "192.168.2.23", "#2");
      assertThat(nas.daemon().log() + later.daemon().log()).doesNotContainIgnoringCase("conflict");
    }
  }

  @Test
  void aNamesakeThatComesToGuestKeepsItsNameAndTheSharedServiceLeaves() {
    Program twin =
        Zeroconf.publish(home.iot().host("twin", 24), "192.168.2.24", "Lobby2", "_ipp._tcp", 631);
    try (Program browser = phone.browse("--resolve", "_ipp._tcp")) {
      browser.awaitLog(";Lobby2;_ipp._tcp;local;twin.local;192.168.2.24;631;");

      Avahi namesake = Avahi.start(guest.host("twin", 24));

      assertThat(namesake.daemon().log()).contains("Host name is twin.local");
      browser.awaitLog("-;guest;IPv4;Lobby2;");
      assertThat(lanspan.status().item("sharing", "iot to guest").problems())
          .containsExactly("twin.local is not shared: that name is in use on link guest");
    } finally {
      twin.stop();
    }
  }

  @Test
  void aRegistrationIsShared() {
    RawClient device =
        new RawClient(home.iot().host("lamp", 30), home.iot(), home.lan().v4(1), Lanspan.PORT);
    device.send(
        new SrpDevice("lamp").update("192.168.2.30").service("Desk._hap._udp", 80, "a=1").signed());

    try (Program browser = phone.browse("--resolve", "_hap._udp")) {
      browser.awaitLog(";Desk;_hap._udp;local;lamp.local;192.168.2.30;80;");
    }
  }

  /** What a plain resolver is told (RFC 6762 §5.1), in the two seconds that it waits. */
  private String oneShot(Host host, String name) {
    String script =
        """
        import socket, sys
        s = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        name = b''.join(bytes([len(l)]) + l.encode() for l in sys.argv[1].split('.'))
        s.sendto(bytes.fromhex('000100000001000000000000') + name + b'\\0\\0\\1\\0\\1', ('224.0.0.251', 5353))
        s.settimeout(2)
        try:
            reply = s.recv(512)
            at = 12 + len(name) + 5 + 12
            print(socket.inet_ntoa(reply[at:at + 4]))
        except TimeoutError:
            pass
        """;
    return host.run(Prerequisites.PYTHON, "-IS", "-c", script, name);
  }

  private void reload(String configuration) {
    lanspan.configure(configuration);
    assertThat(lanspan.command("reload").status()).isZero();
  }

  private static void awaitEvents(Program browser, String signs) {
    Wait.eventually(
        () ->
            assertThat(
                    browser
                        .log()
                        .lines()
                        .filter(line -> line.contains(";IPv4;Den;"))
                        .map(line -> line.substring(0, 1)))
                .containsExactly(signs.split("")));
  }
}
