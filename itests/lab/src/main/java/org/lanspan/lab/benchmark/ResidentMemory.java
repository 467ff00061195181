package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.ScriptedDevice;

/**
 * Measures a new process's resident memory after a load, as a plain proxy and as a full gateway.
 */
final class ResidentMemory implements Scenario {
  /** {@link HomeNetwork#CONFIGURATION} with TLS and the registrar. */
  static final String GATEWAY =
      HomeNetwork.CONFIGURATION.replace(
              "config dns\n", "config dns\n  list listen_tls '192.168.1.1:8853'\n")
          + "config srp\n";

  private static final String MIB = "%.1f MiB";

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    List<String> names =
        new ScriptedDevice(home.iot().host("devices", 20), home.iot(), Family.IPV4)
            .serveMany(70, "_ipp._tcp").stream().map(it -> it.nameIn("iot.home.arpa")).toList();
    ManyDevices crowd = new ManyDevices(home.iot(), 1000);
    Figure proxy = new Figure("Resident after load: `--feature proxy`, 70 services", MIB);
    Figure plain = new Figure("Resident after load: every bundle, 70 services", MIB);
    Figure full = new Figure("Resident after load: every bundle, 1,000 services, TLS and SRP", MIB);
    Figure own = new Figure("Of that, not backed by files", MIB);
    for (int round = 0; round < effort.rounds(); round++) {
      proxy.add(afterBrowsing(home, "proxy", names, effort));
      plain.add(afterBrowsing(home, "gateway", names, effort));
      try (Lanspan lanspan = new Lanspan(home.gateway()).start(GATEWAY)) {
        crowd.announceTo(lanspan);
        register(home);
        DnsperfLoad.srvRate(home.dig(), crowd.names(), effort.seconds());
        DnsperfLoad.rateOverTls(new Dig(home.client(), home.lan().v4(1), 8853), crowd.names(), 1);
        full.add(lanspan.kernelFigure("VmRSS") / 1024.0);
        own.add(lanspan.kernelFigure("RssAnon") / 1024.0);
      }
    }
    return List.of(proxy, plain, full, own);
  }

  private static double afterBrowsing(
      HomeNetwork home, String feature, List<String> names, Effort effort) {
    try (Lanspan lanspan = new Lanspan(home.gateway())) {
      String file = lanspan.configure(HomeNetwork.CONFIGURATION).toString();
      lanspan.run("-c", file, "--feature", feature).awaitLog("lanspan: ready");
      home.dig().ask("_ipp._tcp.iot.home.arpa", "PTR");
      DnsperfLoad.srvRate(home.dig(), names, effort.seconds());
      return lanspan.kernelFigure("VmRSS") / 1024.0;
    }
  }

  private static void register(HomeNetwork home) {
    String arguments =
        "register Files _smb._tcp 445 --host nas --server 192.168.1.1:8853 --tls --once";
    Host.Result result = new Lanspan(home.client()).command("srp", arguments.split(" ", -1));
    if (result.status() != 0) {
      throw new IllegalStateException("the registration failed: " + result);
    }
  }
}
