package org.lanspan.lab.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.assertj.core.api.SoftAssertions;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.lanspan.api.net.Family;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.LanspanStatus;
import org.lanspan.lab.Program;
import org.lanspan.lab.RemoteSite;
import org.lanspan.lab.Wait;
import org.lanspan.lab.load.SteadyQueries;
import org.lanspan.lab.load.SteadyQueries.Check;
import org.lanspan.lab.load.SteadyQueries.Fate;
import org.lanspan.lab.load.SteadyQueries.Sent;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.JarBuilder;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Type;

/** A gateway with every feature in use is updated, bundle by bundle, while it serves. */
@LabTest
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("alone")
class UpdateIT {
  /** The owners of the sockets, and what they import or run on. */
  private static final String SOCKET_OWNERS =
      "org\\.lanspan\\.(dns|reactor|api|common|wire)|org\\.xbill\\.dns|org\\.apache\\.felix\\..*|org\\.osgi\\..*";

  private static final ServiceRecords PRINTER =
      new ServiceRecords("Office", "_ipp._tcp", "laser", "192.168.2.20");
  private static final ServiceRecords CAMERA =
      new ServiceRecords("Roof", "_rtsp._tcp", "cam", "192.168.5.20");
  private static final Check RELAYED = new Check("cam.attic.home.arpa.", Type.A, CAMERA.address());
  private static final List<Check> CHECKS =
      List.of(
          new Check("laser.iot.home.arpa.", Type.A, PRINTER.address()),
          new Check("_ipp._tcp.iot.home.arpa.", Type.PTR, PRINTER.nameIn("iot.home.arpa.")),
          new Check("lamp.srp.home.arpa.", Type.A, "192.168.1.10"),
          RELAYED);

  private static final String CONFIGURATION =
      """
      config dns
        list listen '192.168.1.1:5300'
        list listen_tls '192.168.1.1:8853'
        option dnssec '1'
      config link 'lan'
        option interface 'lan'
      config link 'iot'
        option interface 'iot'
        list visible_to 'iot'
      config share 'all'
        option from 'iot'
        list to 'lan'
      config srp
        list allow_udp 'lan'
        list advertise 'iot'
        list sleep_proxy 'iot'
      config relay
        list listen '127.0.0.1:1917'
      config relay_client 'other'
        option certificate '%s'
        list address '127.0.0.1'
        list link 'lent'
      config link 'lent'
        option interface 'core'
        option id '1'
      config status
        list listen '127.0.0.1:8053'
      config update
        list trust '%s'
      """;

  /** Each bundle that the instance runs, signed and under a higher version; socket owners last. */
  private static final Map<String, Path> releases =
      new TreeMap<>(
          Comparator.comparing((String name) -> name.matches(SOCKET_OWNERS))
              .thenComparing(name -> name));

  private static HomeNetwork home;
  private static Lanspan lanspan;
  private static ScriptedDevice device;
  private static Program subscriber;
  private static SteadyQueries load;
  private static int announcements;

  @BeforeAll
  static void serve(Lab lab) throws Exception {
    RemoteSite site = RemoteSite.in(lab);
    home = site.home();
    lanspan = site.proxy().granting("net_raw");
    BundleSigner vendor = BundleSigner.make("vendor", Files.createDirectory(lab.newPath("vendor")));
    device = new ScriptedDevice(home.iot().host("laser", 20), home.iot(), Family.IPV4);
    device.serve(PRINTER.records());
    new ScriptedDevice(site.attic().host("cam", 20), site.attic(), Family.IPV4)
        .serve(CAMERA.records());
    site.startRelay(site.relayConfiguration());
    lanspan.start(
        CONFIGURATION.formatted(site.relayCertificate(), vendor.certificate())
            + site.relayedLink("attic", 3));

    try (RawClient lamp = home.rawClient()) {
      lamp.send(
          new SrpDevice("lamp")
              .update("192.168.1.10")
              .service("light._hap._udp", 80, "a")
              .signed());
      assertThat(lamp.receive().getRcode()).isEqualTo(Rcode.NOERROR);
    }
    subscriber =
        new Lanspan(home.client())
            .begin(
                "watch",
                "_http._tcp.iot.home.arpa",
                "--server=192.168.1.1:8853",
                "--certificate=" + site.proxyCertificate());
    signReleases(vendor);
    load = lab.own(new SteadyQueries(home, CHECKS));
    load.awaitAllRight();
    assertSubscriberHearsOfANewService();
  }

  @Test
  @Order(1)
  void everyBundleIsUpdatedInTurnUnderLoad() {
    assertSoftly(
        softly -> {
          for (String bundle : releases.keySet()) {
            int from = load.mark();
            update(bundle);
            load.awaitAllRight();
            int to = load.mark();
            if (bundle.matches(SOCKET_OWNERS)) {
              assertNobodyMisled(softly, bundle, load.between(from, to));
            } else {
              assertNothingLost(softly, bundle, from, to);
              assertSubscriberHearsOfANewService();
            }
          }
        });
    // Not after each socket owner: a subscriber that keeps being cut off waits longer each time.
    assertSubscriberHearsOfANewService();

    assertThat(lanspan.status().all("bundle"))
        .filteredOn(bundle -> releases.containsKey(bundle.name()))
        .allSatisfy(bundle -> assertThat(bundle.fact("version")).isEqualTo("99.0.0"))
        .allSatisfy(bundle -> assertThat(bundle.problems()).isEmpty());
  }

  @Test
  @Order(2)
  void twoHundredUpdatesLeakNoClassLoaderThreadOrSocket() {
    JvmResources before = JvmResources.of(home.gateway(), lanspan.process());

    // Those that restart everything take longest, and take part in the first two rounds only.
    List<String> turns = new ArrayList<>(releases.keySet());
    turns.addAll(releases.keySet());
    while (turns.size() < 200) {
      releases.keySet().stream().filter(name -> !name.matches(SOCKET_OWNERS)).forEach(turns::add);
    }
    turns.subList(0, 200).forEach(UpdateIT::update);

    load.awaitAllRight();
    assertSubscriberHearsOfANewService();
    Wait.eventually(
        () -> {
          JvmResources after = JvmResources.of(home.gateway(), lanspan.process());
          assertThat(after.classLoaders()).as("%s", after).isLessThanOrEqualTo(releases.size());
          assertThat(after.threads()).hasSizeLessThanOrEqualTo(before.threads().size());
          assertThat(after.sockets()).isLessThanOrEqualTo(before.sockets());
          assertThat(after.files()).isLessThanOrEqualTo(before.files());
          System.out.println("before 200 updates: " + before + "\nafter them: " + after);
        });
  }

  private static void signReleases(BundleSigner vendor) throws IOException {
    List<String> running =
        lanspan.status().all("bundle").stream().map(LanspanStatus.Item::name).toList();
    for (File jar : lanspan.installed().resolve("bundles").toFile().listFiles()) {
      JarBuilder draft = JarBuilder.of(jar.toPath()).version("99.0.0");
      releases.put(draft.header("Bundle-SymbolicName").split(";", 2)[0], vendor.sign(draft));
    }
    assertThat(running)
        .filteredOn(name -> !name.equals("org.apache.felix.framework"))
        .hasSameElementsAs(releases.keySet());
  }

  /** As the command does it, without the time that starting its JVM takes. */
  private static void update(String bundle) {
    List<String> said = new ArrayList<>();
    ControlRequest request =
        new ControlRequest("bundle update", List.of("" + releases.get(bundle)), Map.of());
    int status = new ControlClient(lanspan.state()).send(request, said::add, said::add);
    assertThat(status).as("%s: %s", bundle, said).isZero();
  }

  private static void assertSubscriberHearsOfANewService() {
    ServiceRecords service =
        new ServiceRecords("page" + announcements++, "_http._tcp", "laser", "192.168.2.20");
    device.serve(service.records());
    device.send(service.announcement());
    subscriber.awaitLog(service.nameIn("iot.home.arpa"));
  }

  private static void assertNothingLost(SoftAssertions softly, String bundle, int from, int to) {
    try {
      Wait.within(
          Duration.ofSeconds(10), () -> assertThat(faults(load.between(from, to))).isEmpty());
    } catch (ConditionTimeoutException e) {
      softly.fail("during the update of %s: %s", bundle, faults(load.between(from, to)));
    }
  }

  /** Queries are lost or fail for a moment, whose length the benchmark measures. */
  private static void assertNobodyMisled(SoftAssertions softly, String bundle, List<Sent> sent) {
    softly
        .assertThat(faults(sent.stream().filter(query -> query.fate() == Fate.WRONG).toList()))
        .as("during the update of " + bundle)
        .isEmpty();
  }

  private static Map<String, Long> faults(List<Sent> sent) {
    return sent.stream()
        .filter(query -> query.fate() != Fate.RIGHT)
        .collect(
            Collectors.groupingBy(
                query -> query.fate() + " " + query.check().name(), Collectors.counting()));
  }
}
