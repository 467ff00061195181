package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Home;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.ScriptedDevice;

/** What a new process holds after a browse of 70 devices and a load spread over them. */
final class Memory implements Scene {
  /** {@link Home#CONFIGURATION} with TLS and the registrar. */
  static final String GATEWAY =
      Home.CONFIGURATION.replace(
              "config dns\n", "config dns\n  list listen_tls '192.168.1.1:8853'\n")
          + "config srp\n  list advertise 'lan'\n";

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    Home home = Home.in(lab);
    List<String> names =
        new ScriptedDevice(home.iot().host("devices", 20), home.iot(), Family.IPV4)
            .serveMany(70, "_ipp._tcp").stream().map(it -> it.nameIn("iot.home.arpa")).toList();
    Figure ready = new Figure("Resident memory when ready", "%.1f MiB");
    Figure loaded = new Figure("Resident memory after load, 70 services", "%.1f MiB");
    for (int round = 0; round < effort.rounds(); round++) {
      try (Lanspan lanspan = home.startLanspan()) {
        ready.add(lanspan.kernelFigure("VmRSS") / 1024.0);
        home.dig().ask("_ipp._tcp.iot.home.arpa", "PTR");
        Load.srvRate(home.dig(), names, effort.seconds());
        loaded.add(lanspan.kernelFigure("VmRSS") / 1024.0);
      }
    }
    return List.of(ready, loaded);
  }
}
