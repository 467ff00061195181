package org.lanspan.lab.share;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Cups;
import org.lanspan.lab.programs.FetchedPrograms;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/** Real clients on lan use real devices on iot, which they find through a share of everything. */
@LabTest(peers = true)
class SharePeersIT {
  private static final String SHARED =
      HomeNetwork.CONFIGURATION
          + """
          config share 'devices'
            option from 'iot'
            list to 'lan'
          """;

  @Test
  void cupsPrintsAPage(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    startGateway(home);
    Host laser = home.iot().host("laser", 20);
    Avahi.start(laser);
    Path jobs = lab.newPath("jobs");
    Cups.printer(laser, "Office", jobs);
    Avahi.start(home.client());
    Cups cups = new Cups(home.client());

    Wait.eventually(
        () ->
            assertThat(home.client().attempt("ippfind", "_ipp._tcp,_print").output().lines())
                .contains("ipp://laser.local:8631/ipp/print"));
    cups.addQueue("office", "ipp://Office._ipp._tcp.local/");
    home.client().run("lp", "-d", "office", lab.write("page.txt", "Across links\n").toString());

    Wait.eventually(
        () -> assertThat(home.client().run("lpstat", "-W", "completed")).contains("office-1"));
    assertThat(jobs.toFile().listFiles((folder, name) -> name.endsWith(".pdf")))
        .singleElement()
        .satisfies(
            job ->
                assertThat(Files.readString(job.toPath(), ISO_8859_1))
                    .startsWith("%PDF")
                    .contains("%%EOF"));
  }

  @Test
  void aMatterLightIsCommissionedAndToggled(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    startGateway(home);
    Program light = FetchedPrograms.matterLight(home.iot().host("light", 20));

    FetchedPrograms.matterController(home.client()).awaitLog("toggled twice");

    light.awaitLog("the light is off");
    assertThat(light.log()).containsSubsequence("the light is on", "the light is off");
  }

  @Test
  void bonjourServiceFindsEveryDeviceInItsFirstBrowseAfterAStart(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    List<ServiceRecords> speakers =
        new ScriptedDevice(home.iot().host("speakers", 20), home.iot(), Family.IPV4)
            .serveMany(8, "_sonos._tcp");
    startGateway(home);

    Program browser = FetchedPrograms.bonjourBrowse(home.client(), "_sonos._tcp");

    Wait.eventually(
        () ->
            assertThat(browser.log().lines())
                .containsAll(speakers.stream().map(FetchedPrograms::bonjourLine).toList()));
  }

  @Test
  void nssMdnsResolvesAHostThatHasNoService(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Avahi.start(home.iot().host("nas", 20));
    // Its announcements must be over, so that the gateway has to ask.
    try (Capture iot = home.iot().capture()) {
      iot.awaitQuiet(Duration.ofMillis(2500));
    }
    startGateway(home);
    Avahi.start(home.client());
    FetchedPrograms.useNssMdns(home.client());

    assertThat(home.client().run("getent", "ahostsv4", "nas.local")).startsWith("192.168.2.20 ");
  }

  private static void startGateway(HomeNetwork home) {
    home.gateway().route();
    new Lanspan(home.gateway()).start(SHARED);
  }
}
