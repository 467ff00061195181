package org.lanspan.lab.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Wait;
import org.lanspan.lab.admin.JvmResources;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.BrowserOutput;
import org.lanspan.lab.programs.Dnsperf;
import org.lanspan.lab.scripted.ScriptedClient;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.JarBuilder;
import org.xbill.DNS.Type;

/** Runs a gateway on a lossy, changing network for a long time. Only itests/soak runs it. */
@LabTest
class Soak {
  private static final String CONFIGURATION =
      """
      config dns
        list listen '192.168.1.1:5300'
        list listen_tls '192.168.1.1:8853'
        option dnssec '1'
      config link 'lan'
        option interface 'lan'
      config link 'guest'
        option interface 'guest'
      config link 'iot'
        option interface 'iot'
        option gather_ms '%d'
        list visible_to 'iot'
      config share 'printing'
        option from 'iot'
        list to 'lan'
        list to 'guest'
        list type '_ipp._tcp'
        list name '%s'
      config srp
        list allow_udp 'lan'
        list advertise 'lan'
      config status
        list listen '127.0.0.1:8053'
      config update
        list trust '%s'
      """;
  private static final String PRINTERS = "_ipp._tcp.iot.home.arpa";
  private static final String LAMPS = "_hap._udp.srp.home.arpa";
  private static final String TYPE = "_ipp._tcp";

  /** A device that left in silence is offered for up to 150 s, and loss may hide a live one. */
  private static final Duration SETTLING = Duration.ofMinutes(4);

  private static final long HEAP_SLACK_BYTES = 1 << 20;

  private final Random random = new Random(6762);
  private final List<Path> releases = new ArrayList<>();
  private HomeNetwork home;
  private Lanspan lanspan;
  private BundleSigner vendor;
  private FakeWallClock clock;
  private ChangingDevices devices;
  private Host reflector;
  private ScriptedClient newBrowser;
  private Set<String> overdue = Set.of();
  private BrowserOutput subscriber;
  private SoakViews views;

  @Test
  void noLivePrinterIsRemovedEveryViewIsTrueAndNothingGrows(Lab lab) throws Exception {
    int seconds = 60 * Integer.getInteger("soak.minutes", 30);
    start(lab);
    subscriber = watch(PRINTERS);
    BrowserOutput lampWatch = watch(LAMPS);
    Avahi avahi = Avahi.start(home.lan().host("laptop", 11));
    BrowserOutput printerBrowse = new BrowserOutput(avahi.browse(TYPE));
    BrowserOutput lampBrowse = new BrowserOutput(avahi.browse("_hap._udp"));
    views = new SoakViews(devices, printerBrowse, subscriber, browseThroughReflector(lab));
    List<String> queries = List.of(PRINTERS + " PTR", LAMPS + " PTR", "nobody.iot.home.arpa A");
    Dnsperf pollers = new Dnsperf(home.dig(), queries, seconds, "-Q", "20", "-D", "-t", "8");
    for (Host host : List.of(home.gateway(), reflector, devices.host())) {
      host.drop("iifname iot numgen random mod 5 == 0");
    }

    // By then the link is full.
    int warm = seconds / 3;
    live(0, warm, true);
    JvmResources before = footprint();
    live(warm, seconds, true);
    JvmResources after = footprint();
    reload(false);
    live(seconds, seconds + 32, false);

    System.out.printf(
        "%d arrivals; polls: %s%nat %d s: %s%nat %d s: %s%n",
        devices.arrivals(), pollers.totals(), warm, before, seconds, after);
    try {
      // Nothing comes or goes any more, but packets are still lost and printers still doze.
      Wait.within(
          SETTLING,
          () -> {
            views.judgeOpenBrowsers();
            Set<String> offered = newBrowser.browse(TYPE);
            assertSoftly(
                softly -> {
                  softly.assertThat(polled(PRINTERS)).as("dig").isEqualTo(devices.printers());
                  softly.assertThat(subscriber.present()).as("Push").isEqualTo(devices.printers());
                  softly.assertThat(offered).as("a new browser").isEqualTo(devices.printers());
                  softly
                      .assertThat(printerBrowse.present())
                      .as("avahi")
                      .containsAll(devices.printers());
                  softly.assertThat(polled(LAMPS)).as("dig, SRP").isEqualTo(devices.lamps());
                  softly.assertThat(lampWatch.present()).as("Push, SRP").isEqualTo(devices.lamps());
                  softly
                      .assertThat(lampBrowse.present())
                      .as("avahi, SRP")
                      .isEqualTo(devices.lamps());
                });
          });
    } finally {
      views.judgeOpenBrowsers();
      System.out.println(views.report());
    }
    assertSoftly(views::verify);
    assertThat(after.heapBytes()).isLessThan(before.heapBytes() + HEAP_SLACK_BYTES);
    assertThat(after.threads()).hasSizeLessThanOrEqualTo(before.threads().size());
    assertThat(after.sockets()).isLessThanOrEqualTo(before.sockets());
    assertThat(after.files()).isLessThanOrEqualTo(before.files());
  }

  private void start(Lab lab) throws Exception {
    home = HomeNetwork.in(lab);
    // On lan its questions would refresh the open browser, which has to live on announcements.
    Link guest = lab.link("guest");
    home.gateway().join(guest, 1);
    newBrowser = new ScriptedClient(guest.host("visitor", 10), guest, 5353);
    clock = new FakeWallClock(lab);
    vendor = BundleSigner.make("vendor", Files.createDirectory(lab.newPath("vendor")));
    lanspan = new Lanspan(home.gateway()).serviceEnvironment(clock.environment());
    lanspan.start(CONFIGURATION.formatted(200, "*", vendor.certificate()));
    devices = new ChangingDevices(home);
    signReleases();
    // A bundle's first update opens a file beside the flashed one, which is no leak.
    releases.forEach(this::update);
  }

  /** An open browser on a link of its own, to which avahi reflects the same printers. */
  private BrowserOutput browseThroughReflector(Lab lab) {
    Link den = lab.link("den");
    reflector = lab.host("reflector").join(den, 1, Family.IPV4).join(home.iot(), 2, Family.IPV4);
    // It answers on iot from its cache, for dead printers too.
    home.gateway().drop("ip saddr " + home.iot().v4(2));
    // Nor may Lanspan's questions, reflected and unanswered, make its browser drop a printer.
    reflector.drop("ip saddr " + home.iot().v4(1));
    Avahi.reflector(reflector);
    return new BrowserOutput(
        Avahi.start(lab.host("desktop").join(den, 11, Family.IPV4)).browse(TYPE));
  }

  private void signReleases() throws IOException {
    File[] jars = lanspan.installed().resolve("bundles").toFile().listFiles();
    Arrays.sort(jars);
    for (File jar : jars) {
      if (jar.getName().startsWith("org.lanspan.")) {
        releases.add(vendor.sign(JarBuilder.of(jar.toPath()).version("99.0.0")));
      }
    }
  }

  /** The periods share no factor, so that in time each trouble meets each other. */
  private void live(int from, int until, boolean troubled) {
    for (int second = from; second < until; second++) {
      long next = System.nanoTime() + 1_000_000_000L;
      if (troubled) {
        trouble(second);
      }
      devices.announce(second);
      judge(second);
      Wait.pause(Duration.ofNanos(next - System.nanoTime()));
    }
  }

  /** Every 23 s a new browser asks at 0, 1 and 3 s, and the views that keep no dead are read. */
  private void judge(int second) {
    views.judgeOpenBrowsers();
    switch (second % 23) {
      case 0 -> {
        overdue = views.overdue();
        views.judgeOffer("a poller", polled(PRINTERS), overdue);
        views.judgeOffer("a subscriber", subscriber.present(), overdue);
        newBrowser.forget();
        newBrowser.ask(TYPE + ".local.", Type.PTR);
      }
      case 1, 3 -> newBrowser.ask(TYPE + ".local.", Type.PTR);
      case 5 -> views.judgeOffer("a new browser", newBrowser.heardInstances(TYPE), overdue);
      default -> {}
    }
  }

  private void trouble(int second) {
    if (second < ChangingDevices.PRINTERS || second % 2 == 0) {
      devices.replacePrinter(second);
    }
    if (second % 7 == 0) {
      devices.switchLamp();
    }
    if (second % 37 == 20) {
      clock.setDaysFromToday(random.nextInt(-400, 400));
    }
    if (second % 43 == 30) {
      reload(random.nextInt(3) == 0);
    }
    if (second % 19 == 15) {
      update(releases.get(second / 19 % releases.size()));
    }
    if (second % 71 == 50) {
      List<Host> gateways = List.of(home.gateway(), reflector);
      gateways.forEach(it -> it.ip("link set iot down"));
      Wait.pause(Duration.ofSeconds(random.nextInt(6)));
      gateways.forEach(it -> it.ip("link set iot up"));
    }
  }

  private void update(Path release) {
    succeed("bundle", "update", "--force", release.toString());
  }

  private void reload(boolean narrow) {
    if (narrow) {
      views.narrowing();
    }
    int gather = 100 + random.nextInt(200);
    lanspan.configure(CONFIGURATION.formatted(gather, narrow ? "*1" : "*", vendor.certificate()));
    succeed("reload");
    if (!narrow) {
      views.widened();
    }
  }

  private void succeed(String command, String... arguments) {
    Host.Result result = lanspan.command(command, arguments);
    assertThat(result.status()).as("%s %s: %s", command, List.of(arguments), result).isZero();
  }

  /** Taken with both subscribers connected, whose sockets would otherwise seem a leak. */
  private JvmResources footprint() {
    Wait.within(
        SETTLING,
        () ->
            assertThat(home.gateway().run("ss", "-Htn", "state", "established").lines())
                .hasSize(2));
    return JvmResources.of(home.gateway(), lanspan.process());
  }

  private BrowserOutput watch(String name) {
    Path certificate =
        home.gateway()
            .lab()
            .write("gateway.crt", lanspan.command("identity", "--certificate").output());
    return new BrowserOutput(
        new Lanspan(home.client())
            .begin("watch", name, "--server=192.168.1.1:8853", "--certificate=" + certificate));
  }

  private Set<String> polled(String name) {
    return BrowserOutput.units(home.dig().ask("+tcp", name, "PTR").data());
  }
}
