package org.lanspan.lab.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Resolvers;

/** The OpenWrt packages, installed and run in a root that has only busybox. */
@LabTest
@Tag("alone")
class OpenWrtIT {
  private static final String CONFIG = "/etc/config/lanspan";
  private static final String FORWARDING = "/tmp/dnsmasq.main.d/lanspan.conf";
  private static final String NETWORKS =
      """
      config dns
        list listen '192.168.1.1:5300'
        list listen '127.0.0.1:5300'

      config link
        option network 'lan'

      config link
        option network 'iot'
      """;

  /** Emulation on a loaded machine. */
  private static final Duration SLOW_START = Duration.ofMinutes(5);

  static List<String> architectures() {
    return List.of(System.getProperty("lanspan.architectures", "x86_64,aarch64").split(",", -1));
  }

  @ParameterizedTest
  @MethodSource("architectures")
  void thePackageResolvesADeviceAsTheServiceUser(String arch, Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    BusyboxRoot root = gateway(home);
    root.unpack(BuiltPackages.ipk(arch));
    root.emulate(arch);
    root.write(CONFIG, NETWORKS + "  option zone 'Küche.home.arpa'\n");
    root.sh("/tmp/ipk/postinst configure");
    Program service = serve(root);
    publishPrinter(home);

    Wait.eventually(
        () ->
            assertThat(home.dig().lookup("Office._ipp._tcp.K\\195\\188che.home.arpa", "SRV"))
                .containsExactly("0 0 631 laser.iot.home.arpa."));
    assertThat(home.dig().lookup("laser.iot.home.arpa", "A")).containsExactly("192.168.2.20");
    assertThat(root.sh("stat -c %U /proc/" + service.pid())).isEqualTo("lanspan\n");
    assertThat(service.stop()).isZero();
    assertThat(service.log()).doesNotContain("ERROR", "Exception");
    if (arch.equals(BusyboxRoot.MACHINE)) {
      // qemu lacks IPV6_MULTICAST_IF, which the links warn of.
      assertThat(service.log()).doesNotContain("WARN");
    }
  }

  /** TLS, keys, signing and the command line need the most of the trimmed runtime. */
  @Test
  void theRuntimeHasWhatTheOtherFeaturesNeed(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    BusyboxRoot root = gateway(home);
    root.unpack(BuiltPackages.ipk(BusyboxRoot.MACHINE));
    root.sh("/tmp/ipk/preinst install");
    root.write(
        "/etc/config/büro",
        NETWORKS.replace(
            "config dns", "config dns\n list listen_tls '192.168.1.1:8853'\n option dnssec 1"));
    assertThat(root.sh("lanspan check /etc/config/büro")).startsWith("/etc/config/büro: ok");
    // Made by root before the first start, and so to be handed over.
    String certificate =
        root.sh("mv /etc/config/büro " + CONFIG + "; lanspan identity --certificate");
    root.sh("/tmp/ipk/postinst configure");
    serve(root);
    publishPrinter(home);

    Path trusted = lab.write("gateway.crt", certificate);
    Dig.Reply reply =
        new Dig(home.client(), "192.168.1.1", 8853)
            .ask(
                "+tls-ca=" + trusted,
                "+tls-hostname=lanspan.home.arpa",
                "+dnssec",
                "laser.iot.home.arpa",
                "A");
    assertThat(reply.answers())
        .as(reply.output())
        .map(Dig.Line::type)
        .containsExactly("A", "RRSIG");
    assertThat(root.sh("lanspan browse ipp")).contains("Office");
    assertThat(root.sh("lanspan status --json")).contains("\"bundle\"").doesNotContain("Exception");
  }

  @Test
  void dnsmasqAndTheLinksFollowTheNetworksUntilThePackageIsRemoved(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    BusyboxRoot root = gateway(home);
    root.write("/tmp/netifd/iot", "");
    root.unpack(BuiltPackages.ipk(BusyboxRoot.MACHINE));
    root.write(CONFIG, NETWORKS);
    root.write("/etc/default/lanspan", "DNSMASQ_SUBNET=32,128\n");
    root.sh("/tmp/ipk/postinst configure");
    Program service = serve(root);
    root.start("dnsmasq");
    publishPrinter(home);
    assertThat(root.sh("lanspan status")).contains("network 'iot' has no device");

    root.write("/tmp/netifd/iot", "iot\n");
    root.fire("interface.*");
    Wait.until(
        "iot is forwarded", () -> root.read(FORWARDING).contains("/2.168.192.in-addr.arpa/"));
    assertThat(root.read(FORWARDING).lines().filter(line -> !line.contains("ip6.arpa")))
        .containsExactlyInAnyOrder(
            "server=/1.168.192.in-addr.arpa/127.0.0.1#5300",
            "server=/2.168.192.in-addr.arpa/127.0.0.1#5300",
            "server=/_dns-sd._udp.home.arpa/127.0.0.1#5300",
            "server=/lanspan.home.arpa/127.0.0.1#5300",
            "server=/lan.home.arpa/127.0.0.1#5300",
            "server=/iot.home.arpa/127.0.0.1#5300",
            "rebind-domain-ok=/_dns-sd._udp.home.arpa/",
            "rebind-domain-ok=/lanspan.home.arpa/",
            "rebind-domain-ok=/lan.home.arpa/",
            "rebind-domain-ok=/iot.home.arpa/");
    Dig fromLan = new Dig(home.client(), "192.168.1.1", 53);
    try (Program dnsmasq = dnsmasq(home, root)) {
      assertThat(fromLan.lookup("laser.iot.home.arpa", "A")).containsExactly("192.168.2.20");
      for (String where : List.of("home.arpa", "0.1.168.192.in-addr.arpa")) {
        assertThat(fromLan.lookup("lb._dns-sd._udp." + where, "PTR"))
            .containsExactlyInAnyOrder("iot.home.arpa.", "lan.home.arpa.");
      }
    }

    root.write(CONFIG, NETWORKS + "  list visible_to 'lan'\n  option zone 'My IoT.home.arpa'\n");
    root.fire("config.change lanspan");
    Wait.until(
        "clients are named",
        () ->
            root.read(FORWARDING).contains("add-subnet")
                && root.read(FORWARDING).contains("=/home.arpa/"));
    Dig fromIot = new Dig(home.iot().host("camera", 30), "192.168.1.1", 53);
    try (Program dnsmasq = dnsmasq(home, root)) {
      assertThat(fromLan.lookup("_ipp._tcp.My\\032IoT.home.arpa", "PTR")).hasSize(1);
      assertThat(fromLan.lookup("laser.iot.home.arpa", "A")).containsExactly("192.168.2.20");
      assertThat(fromIot.ask("laser.iot.home.arpa", "A").status()).isEqualTo("REFUSED");
      assertThat(fromIot.ask("+subnet=192.168.1.10/32", "laser.iot.home.arpa", "A").status())
          .isEqualTo("REFUSED");
    }

    root.sh("rm /tmp/dnsmasq.restarts && /tmp/ipk/prerm remove");
    assertThat(service.awaitExit()).isZero();
    assertThat(root.sh("find /tmp/dnsmasq.main.d /tmp/run /tmp/shm /etc/rc.d -mindepth 1"))
        .isEmpty();
    assertThat(root.read("/tmp/dnsmasq.restarts")).isEqualTo("restart\n");
  }

  @Test
  void theOverlayOfOneFeatureRunsOnTheGatewaysOwnJava(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    BusyboxRoot root = gateway(home);
    root.unpack(BuiltPackages.ipk(BusyboxRoot.MACHINE));
    root.sh("mv /usr/lib/lanspan/runtime /java && rm -r /usr/lib/lanspan");
    root.write(CONFIG, NETWORKS);
    root.unpackOverlay(BuiltPackages.of("nojre", "proxy", "nojre.overlay.tar.gz"));
    assertThat(root.attempt("lanspan --version").errors()).contains("Java 17 or later is needed");

    root.write("/etc/default/lanspan", "JAVA_HOME=/java\n");
    root.sh("/etc/init.d/lanspan start");
    serve(root);
    publishPrinter(home);

    assertThat(home.dig().lookup("laser.iot.home.arpa", "A")).containsExactly("192.168.2.20");
    assertThat(root.sh("ls /usr/lib/lanspan/bundles")).contains("proxy").doesNotContain("push");
    assertThat(root.attempt("lanspan demo --once").errors()).doesNotContain("Exception");
  }

  private static BusyboxRoot gateway(HomeNetwork home) {
    BusyboxRoot root = new BusyboxRoot(home.gateway());
    root.write("/tmp/netifd/lan", "lan\n");
    root.write("/tmp/netifd/iot", "iot\n");
    root.write("/tmp/etc/dnsmasq.conf.main", "conf-dir=/tmp/dnsmasq.main.d\n");
    root.sh("mkdir /tmp/dnsmasq.main.d");
    return root;
  }

  private static Program serve(BusyboxRoot root) {
    Program service = root.start("lanspan");
    Awaitility.await()
        .atMost(SLOW_START)
        .until(() -> !service.isAlive() || service.log().contains("lanspan: ready"));
    return service.awaitLog("lanspan: ready");
  }

  private static void publishPrinter(HomeNetwork home) {
    Avahi.start(home.iot().host("laser", 20)).publish("Office", "_ipp._tcp", 631);
  }

  /** With the protections that OpenWrt turns on. */
  private static Program dnsmasq(HomeNetwork home, BusyboxRoot root) {
    return Resolvers.dnsmasq(
        home.gateway(),
        "192.168.1.1",
        53,
        "stop-dns-rebind\nbogus-priv\ndomain-needed\nconf-dir="
            + root.path(FORWARDING).getParent());
  }
}
