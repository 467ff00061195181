package org.lanspan.lab.benchmark;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.CapturedPacket;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Zeroconf;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/**
 * Measures the multicast traffic and browse times of one network under avahi's reflector and under
 * a share, over IPv4. Fifty devices of five types start on iot, a tenth of a second apart. Then
 * five python-zeroconf browsers on lan resolve the two types that are shared. Nothing is shared
 * with guest. The counts begin before the gateway starts. Last, one browser meets a gateway that
 * has just restarted among the devices, and another one that restarted ten seconds ago.
 */
final class AgainstReflector implements Scenario {
  private static final List<String> TYPES =
      List.of("_googlecast._tcp", "_ipp._tcp", "_hap._tcp", "_esphomelib._tcp", "_http._tcp");
  private static final int DEVICES = 50;
  private static final int BROWSERS = 5;
  private static final Duration QUIET = Duration.ofSeconds(2);

  /** Lanspan's queries and announcements after a start are over by then. */
  private static final Duration ROUND_AT_START = Duration.ofSeconds(10);

  private static final String CONFIGURATION =
      """
      config link 'lan'
        option interface 'lan'
      config link 'iot'
        option interface 'iot'
      config link 'guest'
        option interface 'guest'
      config share 'media'
        option from 'iot'
        list to 'lan'
        list type '_googlecast._tcp'
        list type '_ipp._tcp'
      """;

  @Override
  public String name() {
    return "reflector";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    List<Link> links = Stream.of("lan", "iot", "guest").map(lab::link).toList();
    Host gateway = lab.host("gateway");
    links.forEach(link -> gateway.join(link, 1, Family.IPV4));
    Site site =
        new Site(
            links,
            lab.host("devices").join(links.get(1), 20, Family.IPV4),
            IntStream.range(0, BROWSERS)
                .mapToObj(n -> lab.host("browser" + n).join(links.get(0), 10 + n, Family.IPV4))
                .toList());
    Lanspan lanspan = new Lanspan(gateway);
    // avahi's announcements of its own name are no part of the scenario.
    List<Contender> contenders =
        List.of(
            new Contender(
                "avahi's reflector",
                site,
                () -> Avahi.reflector(gateway, "[publish]", "disable-publishing=yes").daemon()),
            new Contender("Lanspan", site, () -> lanspan.start(CONFIGURATION).process()));
    for (int round = 0; round < effort.rounds(); round++) {
      contenders.forEach(Contender::play);
    }
    return contenders.get(0).figures.keySet().stream()
        .flatMap(title -> contenders.stream().map(it -> it.figures.get(title)))
        .toList();
  }

  private record Site(List<Link> links, Host devices, List<Host> browsers) {
    Link lan() {
      return links.get(0);
    }

    Link iot() {
      return links.get(1);
    }

    ServiceRecords service(int n) {
      return new ServiceRecords(
          "unit-" + n, TYPES.get(n % TYPES.size()), "unit-" + n, iot().v4(100 + n));
    }
  }

  private static final class Contender {
    final Map<String, Figure> figures = new LinkedHashMap<>();
    private final String name;
    private final Site site;
    private final Supplier<Program> starter;

    Contender(String name, Site site, Supplier<Program> starter) {
      this.name = name;
      this.site = site;
      this.starter = starter;
    }

    void play() {
      try (ScriptedDevice devices = new ScriptedDevice(site.devices(), site.iot(), Family.IPV4)) {
        List<Capture> captures = site.links().stream().map(Link::capture).toList();
        Program gateway = starter.get();
        Wait.pause(ROUND_AT_START);
        for (int n = 0; n < DEVICES; n++) {
          devices.powerUp(site.service(n), Duration.ofMillis(100L * n));
        }
        captures.get(1).awaitQuiet(QUIET);
        IntStream.range(0, DEVICES).forEach(n -> devices.serve(site.service(n).records()));
        List<Program> browsers = new ArrayList<>();
        IntStream.range(0, BROWSERS).forEach(n -> browsers.add(browse(n)));
        captures.get(0).awaitQuiet(QUIET);
        browsers.forEach(Program::close);
        for (int i = 0; i < captures.size(); i++) {
          count("on " + site.links().get(i).name(), captures.get(i).packets());
        }
        count("that the gateway sends on lan", captures.get(0).mdnsFrom(1));
        List<CapturedPacket> onLan = captures.get(0).packets();
        IntStream.range(0, BROWSERS).forEach(n -> time("", onLan, n));
        captures.forEach(Capture::close);
        gateway.stop();
        playJustAfterRestart();
        playLaterAfterRestart();
      }
    }

    private void playJustAfterRestart() {
      try (Capture lan = site.lan().capture()) {
        Program gateway = starter.get();
        browse(0).close();
        time(" just after a restart", lan.packets(), 0);
        gateway.stop();
      }
    }

    private void playLaterAfterRestart() {
      List<Capture> captures = site.links().stream().map(Link::capture).toList();
      Program gateway = starter.get();
      Wait.pause(ROUND_AT_START);
      for (int i = 0; i < captures.size(); i++) {
        count(
            "on %s in the 10 s after a restart".formatted(site.links().get(i).name()),
            captures.get(i).packets());
      }
      browse(0).close();
      time(" 10 s after a restart", captures.get(0).packets(), 0);
      captures.forEach(Capture::close);
      gateway.stop();
    }

    private Program browse(int n) {
      Program browser = Zeroconf.browse(site.browsers().get(n), TYPES.get(n % 2));
      Wait.until(
          name + " shows every device of the type",
          () ->
              browser.log().lines().filter(line -> line.startsWith("resolved")).distinct().count()
                  == DEVICES / TYPES.size());
      return browser;
    }

    private void count(String where, List<CapturedPacket> packets) {
      List<CapturedPacket> multicast =
          packets.stream().filter(it -> it.destination().isMulticastAddress()).toList();
      add("Multicast packets " + where, "%.0f", multicast.size());
      add(
          "Multicast bytes " + where,
          "%.0f",
          multicast.stream().mapToInt(CapturedPacket::length).sum());
    }

    private void time(String when, List<CapturedPacket> packets, int browser) {
      BrowseTimes times =
          new BrowseTimes(packets, site.lan().v4(10 + browser), TYPES.get(browser % 2));
      add("First result" + when, "%.0f ms", times.toFirstResult().toNanos() / 1e6);
      add("First resolved service" + when, "%.0f ms", times.toFirstResolved().toNanos() / 1e6);
    }

    private void add(String title, String format, double sample) {
      figures.computeIfAbsent(title, key -> new Figure(key + ", " + name, format)).add(sample);
    }
  }
}
