package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Dig;
import org.lanspan.lab.Home;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Resolvers;
import org.lanspan.lab.ScriptedDevice;
import org.lanspan.lab.Service;

/** One SRV record with its host's address, from Lanspan's cache and from dnsmasq's settings. */
final class CachedAnswers implements Scene {
  @Override
  public String name() {
    return "cached";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    Home home = Home.in(lab);
    Service printer = new Service("printer", "_ipp._tcp", "printer", home.iot().v4(20));
    new ScriptedDevice(home.iot().host("printer", 20), home.iot(), Family.IPV4)
        .serve(printer.records());
    List<String> names = List.of(printer.nameIn("iot.home.arpa"));
    home.startLanspan();
    Resolvers.dnsmasq(
        home.gateway(),
        home.lan().v4(1),
        53,
        """
        srv-host=%s,printer.iot.home.arpa,631
        host-record=printer.iot.home.arpa,%s
        """
            .formatted(names.get(0), printer.address()));
    Dig dnsmasq = new Dig(home.client(), home.lan().v4(1), 53);

    // Not counted: the JVM compiles its hot path here.
    Load.srvRate(home.dig(), names, effort.seconds());

    Figure ours = new Figure("Cached SRV answers a second, Lanspan", "%,.0f");
    Figure theirs = new Figure("Cached SRV answers a second, dnsmasq", "%,.0f");
    Figure ratio = new Figure("Lanspan's rate over dnsmasq's, in the same round", "%.2f");
    for (int round = 0; round < effort.rounds(); round++) {
      double theirRate = Load.srvRate(dnsmasq, names, effort.seconds());
      double ourRate = Load.srvRate(home.dig(), names, effort.seconds());
      ours.add(ourRate);
      theirs.add(theirRate);
      ratio.add(ourRate / theirRate);
    }
    return List.of(ours, theirs, ratio);
  }
}
