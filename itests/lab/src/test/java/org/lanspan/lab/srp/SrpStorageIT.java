package org.lanspan.lab.srp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.load.SrpDevices;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Rcode;

/** What the registrar has acknowledged is kept, in a real process on a real file system. */
@LabTest
class SrpStorageIT {
  private static final int KILLS = 6;

  /** Each round registers the round's number as the port: new for some hosts, a change for most. */
  @Test
  void everyAcknowledgedUpdateSurvivesKillsAtRandomMoments(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Random random = new Random(9665);
    List<SrpDevice> devices = SrpDevices.devices(400);
    Map<String, Integer> acknowledged = new HashMap<>();
    int cutShort = 0;
    Lanspan lanspan = new Lanspan(home.gateway()).start(SrpDevices.CONFIGURATION);
    for (int round = 1; round <= KILLS; round++) {
      ProcessHandle process = ProcessHandle.of(lanspan.process().pid()).orElseThrow();
      try (SrpDevices registering = new SrpDevices(home, SrpDevices.updates(devices, round))) {
        registering.start().await(1 + random.nextInt(250));
        LockSupport.parkNanos(random.nextInt(5_000_000));
        process.destroyForcibly();
        assertThat(lanspan.process().awaitExit()).isEqualTo(128 + 9);
        lanspan.start(SrpDevices.CONFIGURATION);

        List<Integer> accepted = registering.answered(Rcode.NOERROR);
        assertThat(accepted).isNotEmpty();
        cutShort += accepted.size() < devices.size() ? 1 : 0;
        for (int number : accepted) {
          acknowledged.put(SrpDevices.host(number), round);
        }
      }
      Map<String, Integer> found = ports(lanspan);
      assertThat(acknowledged)
          .allSatisfy(
              (host, port) -> assertThat(found.get(host)).as(host).isGreaterThanOrEqualTo(port));
    }
    assertThat(cutShort).as("kills amid registrations").isPositive();
    assertThat(lanspan.status().item("srp", "registrar").problems()).isEmpty();
    assertThat(home.dig().lookup(SrpDevices.host(0) + ".srp.home.arpa", "AAAA"))
        .contains("fd00:7::1");
  }

  @Test
  void fullDiskGivesServfailAndLosesNothing(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Lanspan lanspan = new Lanspan(home.gateway());
    String state = lanspan.state().toString();
    home.gateway().run("mount", "-t", "tmpfs", "-o", "size=1m,uid=65534,mode=700", "tmpfs", state);
    lanspan.start(SrpDevices.CONFIGURATION);
    List<byte[]> updates = SrpDevices.updates(SrpDevices.devices(40), 1);
    new SrpDevices(home, updates.subList(0, 5)).start().await(5).close();

    home.gateway().attempt("dd", "if=/dev/zero", "of=" + state + "/filler", "bs=4k", "count=300");
    SrpDevices registering = new SrpDevices(home, updates).start().await(40);
    assertThat(registering.answered(Rcode.NOERROR)).as("refreshes go on").contains(0, 1, 2, 3, 4);
    assertThat(registering.answered(Rcode.SERVFAIL))
        .isNotEmpty()
        .hasSize(40 - registering.answered(Rcode.NOERROR).size());
    assertThat(lanspan.process().log()).contains("No space left on device");

    lanspan.process().close();
    lanspan.start(SrpDevices.CONFIGURATION);
    assertThat(ports(lanspan))
        .containsOnlyKeys(
            registering.answered(Rcode.NOERROR).stream().map(SrpDevices::host).toList());

    home.gateway().run("rm", state + "/filler");
    assertThat(new SrpDevices(home, updates).start().await(40).answered(Rcode.NOERROR)).hasSize(40);
  }

  @Test
  void registryFilledToItsDefaultLimitFitsTheHeapAndOutlastsARestart(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Lanspan lanspan = new Lanspan(home.gateway()).start(SrpDevices.CONFIGURATION);
    SrpDevices registering =
        new SrpDevices(home, SrpDevices.updates(SrpDevices.devices(2001), 1)).start().await(2001);
    assertThat(registering.answered(Rcode.SERVFAIL)).hasSize(1);
    assertThat(ports(lanspan)).hasSize(2000);

    lanspan.close();
    assertThat(ports(lanspan.start(SrpDevices.CONFIGURATION))).hasSize(2000);
  }

  /** The port of each host's service, as {@code srp list} gives it. */
  private static Map<String, Integer> ports(Lanspan lanspan) {
    String json = lanspan.command("srp", "list", "--json").output();
    Map<String, Integer> ports = new HashMap<>();
    for (JsonElement element :
        JsonParser.parseString(json).getAsJsonObject().getAsJsonArray("hosts")) {
      JsonObject host = element.getAsJsonObject();
      JsonObject service = host.getAsJsonArray("services").get(0).getAsJsonObject();
      ports.put(host.get("name").getAsString(), service.get("port").getAsInt());
    }
    return ports;
  }
}
