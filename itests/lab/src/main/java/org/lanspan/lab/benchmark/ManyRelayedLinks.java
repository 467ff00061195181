package org.lanspan.lab.benchmark;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.RemoteSite;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.xbill.DNS.ReverseMap;

/** Measures one proxy, in the shipped heap, for 50 links of 20 devices each behind one relay. */
final class ManyRelayedLinks implements Scenario {
  private static final int LINKS = 50;
  private static final int DEVICES = 20;

  @Override
  public String name() {
    return "relayed-links";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    RemoteSite site = RemoteSite.in(lab);
    Dig dig = site.home().dig();
    StringBuilder lent = new StringBuilder(site.relayConfiguration());
    StringBuilder used = new StringBuilder(HomeNetwork.CONFIGURATION);
    List<String> zones = new ArrayList<>();
    List<String> reverseZones = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (int n = 1; n <= LINKS; n++) {
      Link link = lab.link("room" + n);
      String zone = link.name() + ".home.arpa";
      site.accessPoint().join(link, 1);
      new ScriptedDevice(link.host("devices" + n, 20), link, Family.IPV4)
          .serveMany(DEVICES, "_ipp._tcp")
          .forEach(service -> names.add(service.nameIn(zone)));
      zones.add(zone);
      reverseZones.add(ReverseMap.fromAddress(Addresses.parse(link.v4(0))).toString().substring(2));
      lent.insert(
          0,
          "config link %1$s\noption interface %1$s\noption id %2$d\n"
              .formatted(link.name(), 100 + n));
      lent.append("list link ").append(link.name()).append('\n');
      used.append(site.relayedLink(link.name(), 100 + n));
    }
    site.startRelay(lent.toString());

    String scenario = LINKS + " relayed links, ";
    Figure start = new Figure(scenario + "start to ready", "%.0f ms");
    Figure found =
        new Figure(scenario + "found of " + names.size() + " in the first browses", "%.0f");
    Figure slowest = new Figure(scenario + "slowest first browse", "%.0f ms");
    Figure rate = new Figure(scenario + "cached SRV answers a second", "%,.0f");
    Figure proxyMemory = new Figure(scenario + "the proxy's resident memory", "%.1f MiB");
    Figure relayMemory = new Figure(scenario + "the relay's resident memory", "%.1f MiB");
    for (int round = 0; round < effort.rounds(); round++) {
      long begun = System.nanoTime();
      try (Lanspan proxy = site.proxy().start(used.toString())) {
        start.add((System.nanoTime() - begun) / 1e6);
        Wait.until(
            "every link is up",
            () ->
                reverseZones.stream().allMatch(zone -> !dig.ask(zone, "SOA").answers().isEmpty()));
        List<Dig.Reply> replies =
            zones.stream().map(zone -> dig.ask("_ipp._tcp." + zone, "PTR", "+tcp")).toList();
        found.add(replies.stream().mapToInt(reply -> reply.answers().size()).sum());
        slowest.add(
            replies.stream()
                .mapToDouble(reply -> (double) reply.took().toMillis())
                .max()
                .orElseThrow());
        rate.add(DnsperfLoad.srvRate(dig, names, effort.seconds()));
        proxyMemory.add(proxy.kernelFigure("VmRSS") / 1024.0);
        relayMemory.add(site.relay().kernelFigure("VmRSS") / 1024.0);
      }
    }
    return List.of(start, found, slowest, rate, proxyMemory, relayMemory);
  }
}
