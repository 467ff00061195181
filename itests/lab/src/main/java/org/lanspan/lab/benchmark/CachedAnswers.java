package org.lanspan.lab.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Resolvers;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/** Measures the rate of cached SRV answers, from five servers that take turns in each round. */
final class CachedAnswers implements Scenario {
  /** Rates on a shared machine swing by a third from one round to the next. */
  private static final int ROUNDS_FACTOR = 3;

  private static final String RATE = "%,.0f";
  private static final String RATIO = "%.2f";
  private static final String ONE_LINK =
      """
      config dns
        list listen '192.168.1.1:%d'
      config link 'lan'
        option interface 'lan'
      config link '%s'
        option interface '%<s'
      """;
  private static final String RULES =
      """
        list visible_to 'iot'
      config share 'casting'
        option from 'iot'
        list to 'lan'
        list type '_googlecast._tcp'
      config share 'printing'
        option from 'iot'
        list to 'lan'
        list type '_ipp._tcp'
        list name 'print*'
      """;

  @Override
  public String name() {
    return "cached";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    int seconds = effort.seconds();
    ServiceRecords printer =
        new ServiceRecords("printer", "_ipp._tcp", "printer", home.iot().v4(20));
    new ScriptedDevice(home.iot().host("printer", 20), home.iot(), Family.IPV4)
        .serve(printer.records());
    List<String> one = List.of(printer.nameIn("iot.home.arpa"));
    Link campus = lab.link("campus");
    home.gateway().join(campus, 1);
    ManyDevices crowd = new ManyDevices(campus, 10_000);

    new Lanspan(home.gateway()).start(ONE_LINK.formatted(5300, "iot"));
    new Lanspan(home.gateway()).start(ONE_LINK.formatted(5301, "iot") + RULES);
    Lanspan crowded =
        new Lanspan(home.gateway())
            .start(ONE_LINK.formatted(5302, "campus") + "  option cache_kb '10240'\n");
    crowd.announceTo(crowded);
    startDnsmasq(home, printer, 53);
    startEcho(home, 7);

    Series echo =
        new Series("a bare UDP echo in C", () -> DnsperfLoad.rate(at(home, 7), one, seconds));
    Series dnsmasq = new Series("dnsmasq", () -> DnsperfLoad.srvRate(at(home, 53), one, seconds));
    Series plain = new Series("Lanspan", () -> DnsperfLoad.srvRate(at(home, 5300), one, seconds));
    Series ruled =
        new Series(
            "Lanspan through a share", () -> DnsperfLoad.srvRate(at(home, 5301), one, seconds));
    Series spread =
        new Series(
            "Lanspan, spread over 10,000 services",
            () -> DnsperfLoad.srvRate(at(home, 5302), crowd.names(), seconds));

    List.of(plain, ruled, spread).forEach(Series::warmUp);
    List<Series> all = List.of(echo, dnsmasq, plain, ruled, spread);
    for (int round = 0; round < ROUNDS_FACTOR * effort.rounds(); round++) {
      if (round % 3 == 2) {
        crowd.announceAgainTo(crowded);
      }
      all.forEach(Series::measure);
    }
    if (!crowd.isCachedBy(crowded)) {
      throw new IllegalStateException("the cache lost services under load");
    }
    List<Figure> figures = new ArrayList<>(all.stream().map(Series::figure).toList());
    figures.addAll(
        List.of(plain.over(dnsmasq), plain.over(echo), ruled.over(plain), spread.over(plain)));
    return figures;
  }

  private static Dig at(HomeNetwork home, int port) {
    return new Dig(home.client(), home.lan().v4(1), port);
  }

  private static void startDnsmasq(HomeNetwork home, ServiceRecords printer, int port) {
    Resolvers.dnsmasq(
        home.gateway(),
        home.lan().v4(1),
        port,
        """
        srv-host=%s,printer.iot.home.arpa,631
        host-record=printer.iot.home.arpa,%s
        """
            .formatted(printer.nameIn("iot.home.arpa"), printer.address()));
  }

  private static void startEcho(HomeNetwork home, int port) {
    Lab lab = home.gateway().lab();
    String program = lab.newPath("udp_echo").toString();
    home.gateway().run("cc", "-O2", "-o", program, lab.resource("udp_echo.c").toString());
    home.gateway().start("echo", program, home.lan().v4(1), "" + port).awaitLog("bound");
  }

  /** One server's rate in each round. */
  private static final class Series {
    private final String server;
    private final DoubleSupplier load;
    private final List<Double> rates = new ArrayList<>();

    Series(String server, DoubleSupplier load) {
      this.server = server;
      this.load = load;
    }

    void measure() {
      rates.add(load.getAsDouble());
    }

    /** Not counted: the JVM compiles its hot path here. */
    void warmUp() {
      measure();
      rates.clear();
    }

    Figure figure() {
      Figure figure = new Figure("SRV answers a second: " + server, RATE);
      rates.forEach(figure::add);
      return figure;
    }

    Figure over(Series other) {
      Figure figure =
          new Figure("Ratio in the same round: " + server + " / " + other.server, RATIO);
      for (int round = 0; round < rates.size(); round++) {
        figure.add(rates.get(round) / other.rates.get(round));
      }
      return figure;
    }
  }
}
