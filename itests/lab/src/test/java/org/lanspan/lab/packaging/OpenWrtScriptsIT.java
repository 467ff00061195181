package org.lanspan.lab.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Wait;

/** The OpenWrt package's scripts under busybox ash, with no Java. */
@LabTest
@Tag("alone")
class OpenWrtScriptsIT {
  private static final String FOLLOWER = "/usr/lib/lanspan/openwrt/lanspan-dnsmasq";
  private static final String ZONES = "/tmp/run/lanspan/service/zones";
  private static final String FORWARDING = "/tmp/dnsmasq.d/lanspan.conf";
  private static final String RESTARTS = "/tmp/dnsmasq.restarts";
  private static final String HEAD = "lanspan-zones 1\nserver 127.0.0.1 5300\ndomain home.arpa\n";

  @Test
  void theFirstStartMakesTheUserTheSettingsAndTheStateFolder(Lab lab) {
    BusyboxRoot root = started(lab);

    assertThat(root.read("/etc/config/lanspan")).contains("config dns");
    assertThat(root.sh("stat -c '%U %a' /etc/lanspan/state")).isEqualTo("lanspan 700\n");
    assertThat(root.parameter("lanspan", "user")).containsExactly("lanspan");
    assertThat(root.parameter("lanspan", "respawn")).last().as("tries").isEqualTo("0");
    assertThat(root.parameter("lanspan", "stderr")).containsExactly("1");
  }

  @Test
  void anOrdinaryStartWritesNothingToFlash(Lab lab) {
    BusyboxRoot root = started(lab);
    String changeTimes = "find /etc /usr /lib -exec stat -c '%n %z' {} +";
    String before = root.sh(changeTimes + "; sleep 1");

    root.sh("/etc/init.d/lanspan stop && /etc/init.d/lanspan start");

    assertThat(root.sh(changeTimes)).isEqualTo(before);
  }

  @Test
  void whatSysupgradeKeepsIsUsableAfterwards(Lab lab) {
    BusyboxRoot root = started(lab);
    root.write("/etc/lanspan/state/updates/key", "secret");
    root.write("/etc/config/lanspan", "config dns 'mine'\n");

    // sysupgrade archives files and no folders, and the new firmware may number its users anew.
    root.sh(
        """
        chmod 600 /etc/config/lanspan /etc/lanspan/state/updates/key
        kept=$(find $(cat /lib/upgrade/keep.d/lanspan) -type f)
        tar -czf /tmp/kept.tgz $kept && rm -r /etc/lanspan /etc/config/lanspan &&
        tar -xzf /tmp/kept.tgz -C / && /etc/init.d/lanspan start
        """);

    assertThat(root.sh("cd /etc/lanspan/state; stat -c %U . updates updates/key; cat updates/key"))
        .isEqualTo("lanspan\nlanspan\nlanspan\nsecret");
    assertThat(root.sh("stat -c %a /etc/config/lanspan; cat /etc/config/lanspan"))
        .isEqualTo("644\nconfig dns 'mine'\n");
  }

  @Test
  void capabilitiesAreGrantedOnlyWhenNeeded(Lab lab) {
    BusyboxRoot root = started(lab);
    root.write("/etc/config/lanspan", "list listen '127.0.0.1:53'");
    assertThat(root.attempt("/etc/init.d/lanspan reload").errors()).contains("install procd-ujail");
    root.sh("cp /bin/busybox /sbin/ujail");

    assertThat(granted(root, "#list sleep_proxy 'lan'\nlist listen '[fd00:1::1:53]:1024'"))
        .isEmpty();
    assertThat(granted(root, "list sleep_proxy 'lan'")).containsExactly("CAP_NET_RAW");
    assertThat(granted(root, "list listen_tls '[::1]:853'"))
        .containsExactly("CAP_NET_BIND_SERVICE");
    root.sh("cp /bin/busybox /usr/sbin/hnetd");
    assertThat(granted(root, "option sleep_proxy lan"))
        .containsExactly("CAP_NET_BIND_SERVICE", "CAP_NET_RAW");
    assertThat(root.parameter("lanspan", "jail")).containsExactly("lanspan");
  }

  @Test
  void everyDnsmasqIsToldAndRestartedOnlyForAChange(Lab lab) {
    BusyboxRoot root = started(lab);
    root.write("/tmp/etc/dnsmasq.conf.guest", "conf-dir=/tmp/guest.d,*.conf\n");
    root.write(ZONES, HEAD + "zone iot.home.arpa\n");

    root.sh("mkdir /tmp/guest.d; " + FOLLOWER + " once; " + FOLLOWER + " once");

    assertThat(root.read(FORWARDING))
        .isEqualTo("server=/iot.home.arpa/127.0.0.1#5300\nrebind-domain-ok=/iot.home.arpa/\n")
        .isEqualTo(root.read("/tmp/guest.d/lanspan.conf"));
    assertThat(root.read(RESTARTS)).isEqualTo("restart\n");
  }

  @Test
  void aStoppedDnsmasqIsToldButNotStarted(Lab lab) {
    BusyboxRoot root = started(lab);
    root.write(ZONES, HEAD + "zone iot.home.arpa\n");
    root.write("/tmp/dnsmasq.stopped", "");

    root.sh(FOLLOWER + " once");

    assertThat(root.read(FORWARDING)).contains("iot.home.arpa");
    assertThat(root.path(RESTARTS)).doesNotExist();
  }

  @Test
  void onlyPlainNamesReachDnsmasq(Lab lab) {
    BusyboxRoot root = started(lab);
    root.write(
        ZONES,
        HEAD
            + """
            server 10.0.0.1/x 53
            log-queries
            zone a/b.home.arpa
            zone Küche.HOME.arpa
            zone #
            zone My Things.example.com
            """);

    root.sh(FOLLOWER + " once");

    assertThat(root.read(FORWARDING).lines().filter(line -> !line.startsWith("# ")))
        .containsExactly("server=/home.arpa/127.0.0.1#5300", "rebind-domain-ok=/home.arpa/");
  }

  @Test
  void aListFarTooLongIsCutBetweenTwoZones(Lab lab) {
    BusyboxRoot root = started(lab);
    // The limit falls within a line, after "zone link".
    String zone = "zone link%05d." + "x".repeat(52) + ".home.arpa\n";
    int length = zone.formatted(0).length();
    int room = 256 * 1024 - HEAD.length() - "zone link".length();
    String head = HEAD + "\n".repeat(room % length);
    root.write(
        ZONES,
        IntStream.range(0, 10 * room / length)
            .mapToObj(zone::formatted)
            .collect(Collectors.joining("", head, "")));

    assertThat(root.sh(FOLLOWER + " once")).contains("forward " + room / length + " zones");
    assertThat(root.read(FORWARDING).lines().filter(line -> !line.contains("x.home.arpa/")))
        .containsExactly("# left out: the rest of a long list");
  }

  @Test
  void whatDnsmasqRejectsChangesNothing(Lab lab) {
    BusyboxRoot root = started(lab);
    root.write(ZONES, HEAD + "zone iot.home.arpa\n");
    root.write("/tmp/dnsmasq.rejects", "");

    assertThat(root.attempt(FOLLOWER + " once").errors()).contains("dnsmasq rejects");
    assertThat(root.path(FORWARDING)).doesNotExist();
    assertThat(root.path(RESTARTS)).doesNotExist();
  }

  @Test
  void theOperatorChoosesWhatDnsmasqTellsOfItsClients(Lab lab) {
    BusyboxRoot root = started(lab);
    root.write(ZONES, HEAD + "zone iot.home.arpa\n");
    root.write("/etc/config/lanspan", "config link\n\tlist visible_to 'lan'\n");
    String subnets = FOLLOWER + " once >/dev/null; sed -n /subnet/p " + FORWARDING;

    assertThat(root.sh(subnets)).isEqualTo("strip-subnet\n");
    root.write("/etc/default/lanspan", "DNSMASQ_SUBNET=24,64\n");
    assertThat(root.sh(subnets)).isEqualTo("add-subnet=24,64\nstrip-subnet\n");
    root.write("/etc/default/lanspan", "DNSMASQ_SUBNET=off\n");
    assertThat(root.sh(subnets)).isEqualTo("strip-subnet\n");

    root.write("/etc/default/lanspan", "DNSMASQ=0\n");
    root.sh("/etc/init.d/lanspan stop && /etc/init.d/lanspan start");
    assertThat(root.parameter("dnsmasq", "command")).isEmpty();
    assertThat(root.path(FORWARDING)).doesNotExist();
  }

  @Test
  void aLinkThatLosesCarrierDoesNotRestartDnsmasqAtOnce(Lab lab) {
    BusyboxRoot root = started(lab);
    String zones = HEAD + "zone iot.home.arpa\n";
    // Each poll is counted, and takes no time.
    root.write("/etc/default/lanspan", "sleep() { echo >>/tmp/polls; usleep 10000; }\n");
    root.write(ZONES, zones + "zone 2.168.192.in-addr.arpa\n");
    root.start("dnsmasq");
    Wait.until("it is forwarded", () -> !root.read(RESTARTS).isEmpty());

    int before = root.read("/tmp/polls").length();
    root.sh("grep -v in-addr " + ZONES + " >/tmp/zones && mv /tmp/zones " + ZONES);
    Wait.until("it is not", () -> !root.read(FORWARDING).contains("in-addr"));

    assertThat(root.read("/tmp/polls").length() - before).isGreaterThanOrEqualTo(30);
  }

  @Test
  void aPackageForAnotherProcessorIsRefused(Lab lab) {
    BusyboxRoot root = new BusyboxRoot(lab.host("gateway"));
    String other = BusyboxRoot.MACHINE.equals("aarch64") ? "x86_64" : "aarch64";
    root.unpack(BuiltPackages.ipk(other));

    Host.Result result = root.attempt("/tmp/ipk/preinst install");

    assertThat(result.status()).isOne();
    assertThat(result.errors()).contains("this package is for " + other);
  }

  private static List<String> granted(BusyboxRoot root, String configuration) {
    root.write("/etc/config/lanspan", configuration + "\n");
    root.sh("/etc/init.d/lanspan reload");
    return root.parameter("lanspan", "capabilities").stream()
        .map(file -> JsonParser.parseString(root.read(file)).getAsJsonObject())
        .flatMap(sets -> sets.getAsJsonArray("ambient").asList().stream())
        .map(JsonElement::getAsString)
        .toList();
  }

  private static BusyboxRoot started(Lab lab) {
    BusyboxRoot root = new BusyboxRoot(lab.host("gateway"));
    root.write("/tmp/netifd/lan", "br-lan\n");
    root.write("/tmp/etc/dnsmasq.conf.main", "conf-dir=/tmp/dnsmasq.d\n");
    root.unpackOverlay(BuiltPackages.of("nojre", "proxy", "nojre.overlay.tar.gz"));
    root.sh("mkdir /tmp/dnsmasq.d && /etc/init.d/lanspan start");
    return root;
  }
}
