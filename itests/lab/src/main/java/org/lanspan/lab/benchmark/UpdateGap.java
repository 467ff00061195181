package org.lanspan.lab.benchmark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.load.SteadyQueries;
import org.lanspan.lab.load.SteadyQueries.Check;
import org.lanspan.lab.load.SteadyQueries.Fate;
import org.lanspan.lab.load.SteadyQueries.Sent;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.xbill.DNS.Type;

/** Measures for how long queries are lost while a bundle that the sockets depend on is replaced. */
final class UpdateGap implements Scenario {
  /** The owner of the sockets, and the bundle that restarts every other. */
  private static final List<String> BUNDLES = List.of("dns", "api");

  @Override
  public String name() {
    return "update";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    new ScriptedDevice(home.iot().host("laser", 20), home.iot(), Family.IPV4)
        .serve("laser.local. 120 A 192.168.2.20");
    Host gateway = home.gateway();
    Path keys = lab.newPath("vendor.p12");
    Path certificate = lab.newPath("vendor.crt");
    tool(gateway, keys, "keytool", "-genkeypair", "-alias", "v", "-keyalg", "EC", "-dname", "CN=v");
    tool(gateway, keys, "keytool", "-exportcert", "-alias", "v", "-file", "" + certificate);
    Lanspan lanspan = new Lanspan(gateway);
    lanspan.start(HomeNetwork.CONFIGURATION + "config update\n list trust '" + certificate + "'\n");

    List<Figure> figures = new ArrayList<>();
    Check check = new Check("laser.iot.home.arpa.", Type.A, "192.168.2.20");
    try (SteadyQueries load = new SteadyQueries(home, List.of(check))) {
      for (String bundle : BUNDLES) {
        Path shipped = lanspan.installed().resolve("bundles/org.lanspan." + bundle + ".jar");
        String signed = lab.newPath(bundle + ".jar").toString();
        tool(gateway, keys, "jarsigner", "-signedjar", signed, shipped.toString(), "v");
        Figure gap = new Figure("Gap in answers while `" + bundle + "` is updated", "%.0f ms");
        for (int round = 0; round < effort.rounds(); round++) {
          int from = load.mark();
          load.awaitAllRight();
          Host.Result result = lanspan.command("bundle", "update", signed);
          if (result.status() != 0) {
            throw new IllegalStateException("no update to measure: " + result.errors());
          }
          load.awaitAllRight();
          gap.add(longestGap(load.between(from, load.mark())));
        }
        figures.add(gap);
      }
    }
    return figures;
  }

  /** The most time between the sending of two queries that were answered rightly. */
  private static int longestGap(List<Sent> sent) {
    long[] times =
        sent.stream().filter(it -> it.fate() == Fate.RIGHT).mapToLong(Sent::millis).toArray();
    long gap = 0;
    for (int i = 1; i < times.length; i++) {
      gap = Math.max(gap, times[i] - times[i - 1]);
    }
    return (int) gap;
  }

  private static void tool(Host host, Path keys, String name, String... arguments) {
    String program = Path.of(System.getProperty("java.home"), "bin", name).toString();
    Stream<String> store = Stream.of(program, "-keystore", keys.toString(), "-storepass", "secret");
    host.run(Stream.concat(store, Stream.of(arguments)).toArray(String[]::new));
  }
}
