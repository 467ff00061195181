package org.lanspan.lab.srp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.srp.Owner;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Link;
import org.lanspan.lab.Wait;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.lab.scripted.SleepingDevice;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.WireText;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.JarBuilder;
import org.xbill.DNS.Rcode;

/**
 * The sleep proxy, on a gateway that routes. Each test has a sleeping device of its own on {@code
 * iot}.
 */
@LabTest
class SleepProxyIT {
  private static final String CONFIGURATION =
      HomeNetwork.CONFIGURATION
          + """

          config srp
            option min_lease '1'
            list allow_udp 'iot'
            list sleep_proxy 'iot'
          """;

  private static HomeNetwork home;
  private static Host neighbor;
  private static Lanspan lanspan;
  private static String gatewayMac;
  private static BundleSigner vendor;
  private static String configuration;

  @BeforeAll
  static void start(Lab lab) throws Exception {
    vendor = BundleSigner.make("vendor", Files.createDirectory(lab.newPath("vendor")));
    configuration = CONFIGURATION + "config update\n list trust '" + vendor.certificate() + "'\n";
    home = HomeNetwork.in(lab);
    home.gateway()
        .run(
            "sh",
            "-c",
            "cd /proc/sys/net; echo 1 >ipv4/ip_forward; echo 1 >ipv6/conf/all/forwarding");
    neighbor = home.iot().host("neighbor", 10);
    gatewayMac = SleepingDevice.macOf(home.gateway(), home.iot());
    lanspan = new Lanspan(home.gateway()).granting("net_raw").start(configuration);
  }

  @Test
  void aConnectionFromTheSameLinkWakesTheHostInEitherFamily() {
    Sleeper nas = new Sleeper("nas", 20, "", Duration.ZERO);

    for (String address : nas.addresses) {
      nas.registerAndSleep();
      assertThat(whoAnswersFor(address)).isEqualTo(gatewayMac);
      assertThat(nas.machine.gotMagicPacket()).as("woken by a mere look-up").isFalse();

      assertThat(SleepingDevice.greeting(neighbor, address)).isEqualTo("hello");

      assertThat(nas.machine.gotMagicPacket()).isTrue();
      Wait.eventually(
          () ->
              assertThat(neighbor.run("ip", "neigh", "show", address)).contains(nas.machine.mac()));
      assertThat(nas.status().fact("state")).isEqualTo("awake");
    }
  }

  /** Were it to give the sleeper up, it would tell callers that the host is unreachable. */
  @Test
  void theGatewaysKernelGoesOnTrustingItsEntryForASleeper() {
    Sleeper scanner = new Sleeper("scanner", 26, "", Duration.ZERO);
    scanner.registerAndSleep();

    // Leaving DELAY, an entry is REACHABLE only if it was confirmed in the last five seconds.
    String recheck = "ip neigh change $0 dev iot nud delay; ip neigh show $0";
    Wait.throughout(
        Duration.ofSeconds(4),
        () ->
            scanner.addresses.forEach(
                address ->
                    Wait.eventually(
                        () ->
                            assertThat(home.gateway().run("sh", "-c", recheck, address))
                                .contains("REACHABLE"))));
    assertThat(scanner.machine.gotMagicPacket()).isFalse();
  }

  @Test
  void theManualsCommandRegistersASleeper() {
    Sleeper laptop = new Sleeper("laptop", 27, "01:02:03:04:05:06", Duration.ZERO);
    String address = laptop.addresses.get(0);

    Host.Result registered =
        new Lanspan(laptop.host)
            .command(
                "srp",
                "register",
                "--once",
                "--server=192.168.1.1:5300",
                "--address=" + address,
                "--wake-mac=" + laptop.machine.mac(),
                "--wake-password=" + laptop.password);
    assertThat(registered.status()).as(registered.errors()).isZero();
    laptop.machine.sleep();
    laptop.awaitAsleep();

    assertThat(SleepingDevice.greeting(neighbor, address)).isEqualTo("hello");
  }

  @Test
  void aRoutedConnectionOutlastsAHostThatIsSlowToWake() {
    Sleeper printer = new Sleeper("printer", 21, "01:02:03:04", Duration.ofSeconds(4));

    for (String address : printer.addresses) {
      printer.registerAndSleep();

      assertThat(SleepingDevice.greeting(home.client(), address)).isEqualTo("hello");

      assertThat(printer.machine.gotMagicPacket()).isTrue();
    }
  }

  @Test
  void addressesOfOthersAreNeverClaimedAndItsOwnOnlyUntilTheLeaseEnds() {
    Link iot = home.iot();
    Sleeper mistaken = new Sleeper("mistaken", 22, "", Duration.ZERO);
    Host owner = iot.host("owner", 23);
    List<String> others = List.of(iot.v4(23), iot.v6(23), iot.v4(1), iot.v4(99));

    mistaken.registerAndSleep(others.toArray(String[]::new));

    assertThat(mistaken.status().fact("addresses").split(" ", -1))
        .containsExactlyInAnyOrderElementsOf(mistaken.addresses);
    assertThat(mistaken.status().fact("not_claimed")).contains(others);
    owner.ip("link set iot down");
    assertThat(whoAnswersFor(iot.v4(23))).isEmpty();
    assertThat(whoAnswersFor(iot.v6(23))).isEmpty();

    Sleeper brief = new Sleeper("brief", 24, "", Duration.ZERO);
    brief.register(8, List.of());
    brief.machine.sleep();
    brief.awaitAsleep();
    Wait.eventually(
        () ->
            assertThat(lanspan.status().all("sleeper"))
                .noneMatch(it -> it.name().startsWith("brief")));
    assertThat(whoAnswersFor(iot.v4(24))).isEmpty();
  }

  @Test
  void aCrashLeavesNothingInTheKernelAndTheNextRunWakesTheHost() {
    Sleeper desktop = new Sleeper("desktop", 25, "", Duration.ZERO);
    lanspan.close();
    String untouched = kernelState();
    lanspan.start(configuration);
    desktop.registerAndSleep();
    assertThat(kernelState()).contains("ff02::1:ff00:25").isNotEqualTo(untouched);

    lanspan.process().close();

    Wait.eventually(() -> assertThat(kernelState()).isEqualTo(untouched));
    assertThat(whoAnswersFor(desktop.addresses.get(0))).isEmpty();
    lanspan.start(configuration);
    desktop.awaitAsleep();
    assertThat(SleepingDevice.greeting(neighbor, desktop.addresses.get(1))).isEqualTo("hello");
  }

  /** The new bundle loads JNA's native part a second time, in a class loader of its own. */
  @Test
  void aHostSleepsThroughUpdatesOfTheRegistrarAndTheProxy() throws IOException {
    Sleeper server = new Sleeper("server", 28, "", Duration.ZERO);
    server.registerAndSleep();

    for (String bundle : List.of("srp", "sleep")) {
      Path shipped = lanspan.installed().resolve("bundles/org.lanspan." + bundle + ".jar");
      Path signed = vendor.sign(JarBuilder.of(shipped).version("99.0.0"));
      Host.Result updated = lanspan.command("bundle", "update", signed.toString());
      assertThat(updated.status()).as(updated.errors()).isZero();
    }

    server.awaitAsleep();
    assertThat(server.machine.gotMagicPacket()).isFalse();
    assertThat(SleepingDevice.greeting(neighbor, server.addresses.get(0))).isEqualTo("hello");
  }

  @Test
  void withoutTheCapabilityItSaysSoAndGoesOnServing() {
    Host other = home.iot().host("unprivileged", 2);

    try (Lanspan plain =
        new Lanspan(other)
            .start(
                "config link 'iot'\n option interface 'iot'\nconfig srp\n list sleep_proxy 'iot'\n")) {
      plain.process().awaitLog("sleep_proxy needs the capability CAP_NET_RAW");
      assertThat(plain.status().item("sleep_proxy", "iot").problems())
          .singleElement()
          .asString()
          .contains("CAP_NET_RAW");
      assertThat(plain.command("srp", "list").status()).isZero();
    }
  }

  /** The MAC that the neighbour's kernel is given when it looks the address up afresh, if any. */
  private static String whoAnswersFor(String address) {
    neighbor.ip(
        "neigh flush dev iot",
        "ntable change name arp_cache dev iot retrans 300",
        "ntable change name ndisc_cache dev iot retrans 300",
        "neigh replace " + address + " dev iot use");
    String[] entry = {""};
    Wait.until(
        "the look-up of " + address + " has ended",
        () -> {
          entry[0] = neighbor.run("ip", "neigh", "show", address);
          return entry[0].contains("lladdr") || entry[0].contains("FAILED");
        });
    return entry[0].replaceAll("(?s).*lladdr (\\S+).*|.*", "$1");
  }

  /** All that a proxy might have asked of the gateway's kernel. */
  private static String kernelState() {
    return home.gateway()
        .run(
            "sh",
            "-c",
            """
            ip -d address; ip route; ip -6 route; ip maddress; nft list ruleset
            ip neigh show proxy; ip neigh show nud permanent; cd /proc/net; cat packet raw raw6
            cd /proc/sys/net; cat ipv4/conf/*/proxy_arp ipv6/conf/*/proxy_ndp
            """);
  }

  private static final class Sleeper {
    final Host host;
    final List<String> addresses;
    final SleepingDevice machine;
    private final String name;
    private final String password;
    private final SrpDevice device;
    private final RawClient client;

    Sleeper(String name, int number, String password, Duration timeToWake) {
      this.name = name;
      this.password = password;
      host = home.iot().host(name, number);
      addresses = List.of(home.iot().v4(number), home.iot().v6(number));
      machine = new SleepingDevice(host, home.iot(), password, timeToWake);
      device = new SrpDevice(name);
      client =
          new RawClient(
              host,
              home.iot(),
              number % 2 == 0 ? home.lan().v4(1) : home.lan().v6(1),
              Lanspan.PORT);
    }

    void register(int lease, List<String> moreAddresses) {
      String[] all =
          Stream.concat(addresses.stream(), moreAddresses.stream()).toArray(String[]::new);
      String mac = machine.mac();
      byte[] owner = WireText.bytes(("0000" + mac + mac + password).replace(":", ""));
      client.send(device.update(all).lease(lease).option(Owner.OPTION_CODE, owner).signed());
      assertThat(client.receive().getRcode()).isEqualTo(Rcode.NOERROR);
    }

    void registerAndSleep(String... moreAddresses) {
      register(3600, List.of(moreAddresses));
      machine.sleep();
      awaitAsleep();
    }

    void awaitAsleep() {
      Wait.eventually(
          () ->
              assertThat(status().fact("state")).as(() -> status().toString()).isEqualTo("asleep"));
    }

    LanspanStatus.Item status() {
      return lanspan.status().item("sleeper", name + ".local");
    }
  }
}
