package org.lanspan.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.lanspan.testkit.JarDraft;
import org.lanspan.testkit.Vendor;

/** A gateway on a bad network for a long time. Only itests/soak runs it. */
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
      config link 'iot'
        option interface 'iot'
        option gather_ms '%d'
        list visible_to 'iot'
      config share 'printing'
        option from 'iot'
        list to 'lan'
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
  private static final Pattern UNIT = Pattern.compile("unit-\\d+");

  /** A device that left in silence is known to be gone when its SRV, of 120 s, is not renewed. */
  private static final Duration SETTLING = Duration.ofMinutes(4);

  private static final long HEAP_SLACK_BYTES = 1 << 20;

  private final Random random = new Random(6762);
  private final List<Path> releases = new ArrayList<>();
  private Home home;
  private Lanspan lanspan;
  private Vendor vendor;
  private FalseClock clock;
  private Churn churn;

  @Test
  void everyViewEndsUpTrueAndNothingGrows(Lab lab) throws Exception {
    int seconds = 60 * Integer.getInteger("soak.minutes", 30);
    start(lab);
    Program printerWatch = watch(PRINTERS);
    Program lampWatch = watch(LAMPS);
    Avahi avahi = Avahi.start(home.lan().host("laptop", 11));
    Program printerBrowse = avahi.browse("_ipp._tcp");
    Program lampBrowse = avahi.browse("_hap._udp");
    List<String> queries = List.of(PRINTERS + " PTR", LAMPS + " PTR", "nobody.iot.home.arpa A");
    Dnsperf pollers = new Dnsperf(home.dig(), queries, seconds, "-Q", "20", "-D", "-t", "8");
    List<Firewall> losses =
        List.of(
            home.gateway().drop("iifname iot numgen random mod 5 == 0"),
            churn.host().drop("numgen random mod 5 == 0"));

    // By then the link is full and, in a run of full length, each bundle has been updated.
    int warm = seconds / 3;
    live(0, warm, true);
    Footprint before = footprint();
    live(warm, seconds, true);
    Footprint after = footprint();
    losses.forEach(Firewall::close);
    reload("*");
    live(seconds, seconds + 32, false);

    System.out.printf(
        "%d arrivals; polls: %s%nat %d s: %s%nat %d s: %s%n",
        churn.arrivals(), pollers.totals(), warm, before, seconds, after);
    Wait.within(
        SETTLING,
        () ->
            assertSoftly(
                softly -> {
                  softly.assertThat(polled(PRINTERS)).as("dig").isEqualTo(churn.printers());
                  softly.assertThat(replay(printerWatch)).as("Push").isEqualTo(churn.printers());
                  softly.assertThat(replay(printerBrowse)).as("avahi").isEqualTo(churn.printers());
                  softly.assertThat(polled(LAMPS)).as("dig, SRP").isEqualTo(churn.lamps());
                  softly.assertThat(replay(lampWatch)).as("Push, SRP").isEqualTo(churn.lamps());
                  softly.assertThat(replay(lampBrowse)).as("avahi, SRP").isEqualTo(churn.lamps());
                }));
    assertThat(after.heapBytes()).isLessThan(before.heapBytes() + HEAP_SLACK_BYTES);
    assertThat(after.threads()).hasSizeLessThanOrEqualTo(before.threads().size());
    assertThat(after.sockets()).isLessThanOrEqualTo(before.sockets());
    assertThat(after.files()).isLessThanOrEqualTo(before.files());
  }

  private void start(Lab lab) throws Exception {
    home = Home.in(lab);
    clock = new FalseClock(lab);
    vendor = Vendor.make("vendor", Files.createDirectory(lab.newPath("vendor")));
    lanspan = new Lanspan(home.gateway()).serviceEnvironment(clock.environment());
    lanspan.start(CONFIGURATION.formatted(200, "*", vendor.certificate()));
    churn = new Churn(home);
    signReleases();
  }

  private void signReleases() throws IOException {
    File[] jars = lanspan.installed().resolve("bundles").toFile().listFiles();
    Arrays.sort(jars);
    for (File jar : jars) {
      if (jar.getName().startsWith("org.lanspan.")) {
        releases.add(vendor.sign(JarDraft.of(jar.toPath()).version("99.0.0")));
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
      churn.announce(second);
      LockSupport.parkNanos(next - System.nanoTime());
    }
  }

  private void trouble(int second) {
    if (second < Churn.PRINTERS || second % 2 == 0) {
      churn.replacePrinter(second);
    }
    if (second % 7 == 0) {
      churn.switchLamp();
    }
    if (second % 37 == 20) {
      clock.setDaysFromToday(random.nextInt(-400, 400));
    }
    if (second % 43 == 30) {
      reload(random.nextInt(3) == 0 ? "*1" : "*");
    }
    if (second % 19 == 15) {
      succeed(
          "bundle", "update", "--force", releases.get(second / 19 % releases.size()).toString());
    }
    if (second % 71 == 50) {
      home.gateway().ip("link set iot down");
      Wait.throughout(Duration.ofSeconds(random.nextInt(6)), () -> {});
      home.gateway().ip("link set iot up");
    }
  }

  private void reload(String sharedNames) {
    int gather = 100 + random.nextInt(200);
    lanspan.configure(CONFIGURATION.formatted(gather, sharedNames, vendor.certificate()));
    succeed("reload");
  }

  private void succeed(String command, String... arguments) {
    Host.Result result = lanspan.command(command, arguments);
    assertThat(result.status()).as("%s %s: %s", command, List.of(arguments), result).isZero();
  }

  /** Taken with both subscribers connected, whose sockets would otherwise seem a leak. */
  private Footprint footprint() {
    Wait.within(
        SETTLING,
        () ->
            assertThat(home.gateway().run("ss", "-Htn", "state", "established").lines())
                .hasSize(2));
    return Footprint.of(home.gateway(), lanspan.process());
  }

  private Program watch(String name) {
    Path certificate =
        home.gateway()
            .lab()
            .write("gateway.crt", lanspan.command("identity", "--certificate").output());
    return new Lanspan(home.client())
        .begin("watch", name, "--server=192.168.1.1:8853", "--certificate=" + certificate);
  }

  private Set<String> polled(String name) {
    return units(home.dig().ask("+tcp", name, "PTR").data());
  }

  /** The set that a log of additions and removals leaves. avahi has a line for each family. */
  private static Set<String> replay(Program browser) {
    List<String> present = new ArrayList<>();
    for (String line : browser.log().lines().toList()) {
      if (line.startsWith("+")) {
        present.addAll(units(List.of(line)));
      } else if (line.startsWith("-")) {
        units(List.of(line)).forEach(present::remove);
      }
    }
    return new TreeSet<>(present);
  }

  private static Set<String> units(Collection<String> lines) {
    Set<String> units = new TreeSet<>();
    lines.forEach(line -> UNIT.matcher(line).results().forEach(it -> units.add(it.group())));
    return units;
  }
}
