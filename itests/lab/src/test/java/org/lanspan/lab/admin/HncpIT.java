package org.lanspan.lab.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Resolvers;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;

/**
 * Calls the hook as hnetd does, under busybox ash, and asks through dnsmasq as hnetd sets it up.
 */
@LabTest
class HncpIT {
  private static final String LAN = "lan=lan.r1.home.";
  private static final String IOT = "iot=eth0_2.r1.home.";
  private static final String FILE = "config dns\n list listen '127.0.0.1:5300'\n";
  private static final String DNSMASQ =
      """
      server=/eth0_2.r1.home./127.0.0.2#54
      server=/2.168.192.in-addr.arpa./127.0.0.2#54
      rebind-domain-ok=home.
      stop-dns-rebind
      """;

  private HomeNetwork home;
  private Lanspan lanspan;
  private Dig direct;

  @BeforeEach
  void install(Lab lab) {
    home = HomeNetwork.in(lab);
    lanspan = new Lanspan(home.gateway()).granting("net_bind_service");
    direct = new Dig(home.gateway(), "127.0.0.2", 54);
  }

  @Test
  void eachStartReplacesTheLastAndOutlastsACrashUntilStop() {
    Avahi.start(home.iot().host("laser", 20)).publish("Office", "_ipp._tcp", 631);
    Resolvers.dnsmasq(home.gateway(), "192.168.1.1", 53, DNSMASQ);
    Dig client = new Dig(home.client(), "192.168.1.1", 53);
    lanspan.start(FILE);

    assertThat(start(LAN, IOT).output())
        .isEqualTo("serving lan=lan.r1.home iot=eth0_2.r1.home on 127.0.0.2:54\n");
    assertThat(zones("lan.r1.home", "eth0_2.r1.home")).containsExactly("NOERROR", "NOERROR");
    assertThat(client.lookup("_ipp._tcp.eth0_2.r1.home", "PTR"))
        .containsExactly("Office._ipp._tcp.eth0_2.r1.home.");
    assertThat(client.lookup("laser.eth0_2.r1.home", "A")).containsExactly("192.168.2.20");
    assertThat(client.lookup("20.2.168.192.in-addr.arpa", "PTR"))
        .containsExactly("laser.eth0_2.r1.home.");

    // Announced once and never answered for, so only a cache that was left alone can know it.
    new ScriptedDevice(home.iot().host("shy", 30), home.iot(), Family.IPV4)
        .send(new MdnsResponseBuilder().unique("shy.local. 120 IN A 192.168.2.30"));
    assertThat(direct.lookup("shy.eth0_2.r1.home", "A")).containsExactly("192.168.2.30");
    assertThat(start(IOT, "lan=lan.r2.home.").status()).isZero();
    assertThat(zones("lan.r1.home", "lan.r2.home")).containsExactly("REFUSED", "NOERROR");
    assertThat(direct.lookup("shy.eth0_2.r1.home", "A")).containsExactly("192.168.2.30");

    Host.Result bad = start("iot=a..home");
    assertThat(bad.status()).isEqualTo(2);
    assertThat(bad.errors()).contains("'a..home' is not a DNS name");

    lanspan.process().close();
    lanspan.start(FILE);
    Wait.until("the zone is back", () -> direct.isAnswered("lan.r2.home", "SOA"));
    assertThat(direct.lookup("laser.eth0_2.r1.home", "A")).containsExactly("192.168.2.20");

    assertThat(home.gateway().attempt(hook("stop")).status()).isZero();
    assertThat(lanspan.status().all("link")).isEmpty();
    Wait.eventually(
        () ->
            assertThat(lanspan.status().all("listener"))
                .extracting(LanspanStatus.Item::name)
                .containsExactly("127.0.0.1:5300"));
    lanspan.close();
    assertThat(lanspan.start(FILE).status().all("hncp")).isEmpty();
  }

  @Test
  void whatTheFileConfiguresWinsBeforeAndAfter() {
    String withLan = FILE + "config link 'main'\n option interface 'lan'\n";
    lanspan.start(withLan);

    Host.Result clash = start(LAN, IOT);

    assertThat(clash.status()).isEqualTo(2);
    assertThat(clash.errors()).contains("the interface belongs to link 'main'");
    assertThat(lanspan.status().item("hncp", "hnetd").problems()).hasSize(1);
    assertThat(zones("lan.r1.home", "eth0_2.r1.home", "main.home.arpa"))
        .containsExactly("REFUSED", "NOERROR", "NOERROR");
    assertThat(lanspan.command("reload").output()).contains("no change");

    lanspan.configure(withLan.replace("'lan'", "'iot'"));
    assertThat(lanspan.command("reload").status()).isZero();
    Wait.eventually(
        () ->
            assertThat(lanspan.status().all("link"))
                .extracting(LanspanStatus.Item::name)
                .containsExactlyInAnyOrder("main", "hncp-lan"));

    assertThat(home.gateway().attempt(hook("stop")).status()).isZero();
    assertThat(lanspan.status().all("link"))
        .extracting(LanspanStatus.Item::name)
        .containsExactly("main");
    assertThat(
            new Dig(home.gateway(), "127.0.0.1", Lanspan.PORT)
                .ask("main.home.arpa", "SOA")
                .status())
        .isEqualTo("NOERROR");
  }

  @Test
  void ofTheCallsMadeBeforeLanspanRunsTheNewestTakesEffect() {
    Program older =
        home.gateway()
            .start("hook", hook("start", "-4", "-a", "127.0.0.2", "-p", "54", LAN))
            .awaitLog("not running");
    Program newer =
        home.gateway()
            .start("hook", hook("start", "-4", "-a", "127.0.0.2", "-p", "54", IOT))
            .awaitLog("not running");

    lanspan.start(FILE);

    assertThat(newer.awaitExit()).isZero();
    assertThat(older.awaitExit()).isZero();
    assertThat(older.log()).doesNotContain("serving");
    assertThat(zones("lan.r1.home", "eth0_2.r1.home")).containsExactly("REFUSED", "NOERROR");
  }

  @Test
  void aPortThatMayNotBeBoundIsReportedWithTheMend() {
    Lanspan plain = new Lanspan(home.gateway()).start(FILE);

    Host.Result result = plain.command("hncp", "start", LAN);

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.errors()).contains("127.0.0.2:54", "CAP_NET_BIND_SERVICE");
    assertThat(plain.status().item("hncp", "hnetd").fact("links")).isEqualTo("lan=lan.r1.home");
  }

  @Test
  void theMostLinksAreServedAndACallWithMoreLeavesThem() {
    String[] links =
        IntStream.range(0, 640)
            .mapToObj(n -> "e%d=e%d.home".formatted(n, n))
            .toArray(String[]::new);
    lanspan.start(FILE);
    assertThat(start(Arrays.copyOf(links, 64)).status()).isZero();

    Host.Result refusal = start(links);

    assertThat(refusal.status()).isEqualTo(2);
    assertThat(refusal.errors()).contains("give 1 to 64 links");
    lanspan.process().awaitLog("hncp start changed nothing");
    assertThat(zones("e63.home", "e64.home")).containsExactly("NOERROR", "REFUSED");
  }

  @Test
  void theHookGivesUpOnACallThatNeverSucceeds(Lab lab) throws IOException {
    Path standIns = Files.createDirectory(lab.newPath("stand-ins"));
    Files.writeString(standIns.resolve("lanspan"), "#!/bin/sh\nexit 1\n");
    Files.writeString(standIns.resolve("sleep"), "#!/bin/sh\necho $1\n");
    home.gateway().run("chmod", "-R", "+x", standIns.toString());

    Host.Result result =
        home.gateway()
            .attempt(
                "env",
                "PATH=" + standIns + ":/usr/bin:/bin",
                "LANSPAN_HNCP_LOCK=" + standIns.resolve("lock"),
                lanspan.installed() + "/bin/lanspan-hncp-hook",
                "stop");

    assertThat(result.status()).isOne();
    assertThat(result.output()).hasLineCount(14);
    assertThat(result.output().lines().mapToInt(Integer::parseInt).sum()).isBetween(3600, 3900);
  }

  private Host.Result start(String... links) {
    return home.gateway()
        .attempt(
            hook(
                Stream.concat(
                        Stream.of("start", "-4", "-a", "127.0.0.2", "-p", "54"), Stream.of(links))
                    .toArray(String[]::new)));
  }

  /** Through a symbolic link, as the manual installs it. */
  private String[] hook(String... words) {
    Path link = home.gateway().lab().newPath("hnetd-ohp-script");
    home.gateway()
        .run(
            "ln",
            "-s",
            lanspan.installed().resolve("bin/lanspan-hncp-hook").toString(),
            link.toString());
    Stream<String> shell =
        Stream.of(
            "env",
            "JAVA_HOME=" + System.getProperty("java.home"),
            "LANSPAN_STATE=" + lanspan.state(),
            "busybox",
            "ash",
            link.toString());
    return Stream.concat(shell, Stream.of(words)).toArray(String[]::new);
  }

  private Stream<String> zones(String... apexes) {
    return Stream.of(apexes).map(apex -> direct.ask(apex, "SOA").status());
  }
}
