package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Dig;
import org.lanspan.lab.Home;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.ScriptedDevice;

/** The very first query to a new process, for 70 devices that each answer after 20 to 120 ms. */
final class FirstBrowse implements Scene {
  @Override
  public String name() {
    return "browse";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    Home home = Home.in(lab);
    new ScriptedDevice(home.iot().host("devices", 20), home.iot(), Family.IPV4)
        .serveMany(70, "_ipp._tcp");
    Figure found = new Figure("First browse of 70 devices, found", "%.0f");
    Figure time = new Figure("First browse of 70 devices, time", "%.0f ms");
    for (int round = 0; round < effort.rounds(); round++) {
      try (Lanspan lanspan = home.startLanspan()) {
        // Over TCP, since after a truncated reply dig would time only its second query.
        Dig.Reply reply = home.dig().ask("_ipp._tcp.iot.home.arpa", "PTR", "+tcp");
        found.add(reply.answers().size());
        time.add((double) reply.took().toMillis());
      }
    }
    return List.of(found, time);
  }
}
