package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.ScriptedDevice;

/**
 * Measures the first two browses of a new process, for 70 devices that each answer after 20 to 120
 * ms.
 */
final class FirstBrowse implements Scenario {
  @Override
  public String name() {
    return "browse";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    ScriptedDevice devices =
        new ScriptedDevice(home.iot().host("devices", 20), home.iot(), Family.IPV4);
    devices.serveMany(70, "_ipp._tcp");
    devices.serveMany(70, "_raop._tcp");
    Figure found = new Figure("First browse of 70 devices, found", "%.0f");
    Figure time = new Figure("First browse of 70 devices, time", "%.0f ms");
    Figure foundLater = new Figure("First browse of a second type, found", "%.0f");
    Figure timeLater = new Figure("First browse of a second type, time", "%.0f ms");
    for (int round = 0; round < effort.rounds(); round++) {
      try (Lanspan lanspan = home.startLanspan()) {
        // Over TCP, since after a truncated reply dig would time only its second query.
        Dig.Reply reply = home.dig().ask("_ipp._tcp.iot.home.arpa", "PTR", "+tcp");
        found.add(reply.answers().size());
        time.add((double) reply.took().toMillis());
        Dig.Reply later = home.dig().ask("_raop._tcp.iot.home.arpa", "PTR", "+tcp");
        foundLater.add(later.answers().size());
        timeLater.add((double) later.took().toMillis());
      }
    }
    return List.of(found, time, foundLater, timeLater);
  }
}
