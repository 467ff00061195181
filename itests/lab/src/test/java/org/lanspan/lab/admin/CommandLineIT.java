package org.lanspan.lab.admin;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Resolvers;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;

/** The commands of the unpacked tar.gz, run by a user without root. */
@LabTest
class CommandLineIT {
  private HomeNetwork home;
  private ScriptedDevice device;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    device = new ScriptedDevice(home.iot().host("device", 20), home.iot(), Family.IPV4);
    device.serve("box.local. 120 A 192.168.2.20");
  }

  @Test
  void runWithALinkNeedsNoFileAndListensOnLoopbackOnly() {
    try (Lanspan lanspan = new Lanspan(home.gateway())) {
      lanspan.run("--link", "iot").awaitLog("lanspan: ready");

      assertThat(lanspan.kernelFigure("Uid")).isNotZero();
      assertThat(
              new Dig(home.gateway(), "127.0.0.1", Lanspan.PORT).lookup("box.iot.home.arpa", "A"))
          .containsExactly("192.168.2.20");
      assertThat(home.dig().isAnswered("iot.home.arpa", "SOA")).isFalse();
      assertThat(lanspan.process().stop()).isZero();
    }
  }

  @Test
  void runWithoutALinkListsTheInterfaces() {
    Host.Result result = new Lanspan(home.gateway()).command("run");

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.output() + result.errors()).contains("iot", "lan", "--link");
  }

  @Test
  void aPortInUseIsNamedInOneLine() {
    try (Program squatter = Resolvers.dnsmasq(home.gateway(), "192.168.1.1", Lanspan.PORT, "");
        Lanspan lanspan = new Lanspan(home.gateway())) {
      String log = lanspan.launch(HomeNetwork.CONFIGURATION).awaitLog("in use").log();

      assertThat(log.lines())
          .anyMatch(line -> line.contains("in use") && line.contains("192.168.1.1:5300"))
          .noneMatch(line -> line.contains("Exception"));
    }
  }

  @Test
  void reloadTouchesOnlyWhatChangedAndABadFileChangesNothing() {
    Dig dig = home.dig();
    try (Lanspan lanspan = home.startLanspan()) {
      // The device does not answer for this one, so it can only come from the cache.
      device.send(new MdnsResponseBuilder().unique("once.local. 120 A 192.168.2.20"));
      assertThat(dig.lookup("once.iot.home.arpa", "A")).hasSize(1);

      lanspan.configure(HomeNetwork.CONFIGURATION.replace("link 'lan'", "link 'office'"));
      assertThat(lanspan.command("reload").status()).isZero();
      assertThat(dig.lookup("office.home.arpa", "SOA")).hasSize(1);
      assertThat(dig.lookup("lan.home.arpa", "SOA")).isEmpty();

      lanspan.configure(HomeNetwork.CONFIGURATION + "option gather_sm '5'\n");
      Host.Result refused = lanspan.command("reload");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.errors()).contains("lanspan.conf:11", "gather_ms");
      assertThat(dig.lookup("office.home.arpa", "SOA")).hasSize(1);

      lanspan.configure(HomeNetwork.CONFIGURATION);
      lanspan.process().signal("HUP");
      Wait.eventually(() -> assertThat(dig.lookup("lan.home.arpa", "SOA")).hasSize(1));

      assertThat(dig.lookup("once.iot.home.arpa", "A")).containsExactly("192.168.2.20");
    }
  }

  @Test
  void theDemoNeedsNothingButLoopback(Lab lab) {
    Host.Result result = new Lanspan(lab.host("laptop")).command("demo", "--once");

    assertThat(result.status()).as("%s", result).isZero();
    assertThat(result.output()).contains("_ipp._tcp", "dig ");
  }
}
