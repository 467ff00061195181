package org.lanspan.lab.benchmark;

import java.util.Arrays;
import java.util.List;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Link;
import org.lanspan.lab.RemoteSite;
import org.lanspan.lab.scripted.RawClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.xbill.DNS.Message;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Measures the delay that a relay adds to uncached answers, by asking in turns about a local link
 * and a relayed one.
 */
final class RelayDelay implements Scenario {
  private static final int QUERIES = 200;

  /** The budget must not be what is measured. */
  private static final String UNLIMITED = "option rate 10000\n";

  @Override
  public String name() {
    return "relay";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    RemoteSite site = RemoteSite.in(lab);
    HomeNetwork home = site.home();
    Host near = home.iot().host("near", 20);
    Host far = site.attic().host("far", 20);
    site.startRelay(site.relayConfiguration().replace("option id", UNLIMITED + "option id"));
    site.proxy()
        .start(HomeNetwork.CONFIGURATION + UNLIMITED + site.relayedLink("attic", 3) + UNLIMITED);
    Figure local = new Figure("Uncached answer from a local link", "%.2f ms");
    Figure relayed = new Figure("Uncached answer from a relayed link", "%.2f ms");
    Figure added = new Figure("Delay that the relay adds, in the same round", "%.2f ms");
    Figure memory = new Figure("Resident memory of the `relay` feature, in use", "%.1f MiB");

    // The first round is not counted: the JVMs compile their paths in it.
    for (int round = -1; round < effort.rounds(); round++) {
      String prefix = "round" + (round + 1) + "-";
      double[] localTimes = new double[QUERIES];
      double[] relayedTimes = new double[QUERIES];
      ScriptedDevice nearHosts = hosts(near, home.iot(), prefix);
      ScriptedDevice farHosts = hosts(far, site.attic(), prefix);
      try (nearHosts;
          farHosts;
          RawClient client = home.rawClient()) {
        for (int n = 0; n < QUERIES; n++) {
          localTimes[n] = milliseconds(client, prefix + n + ".iot.home.arpa.");
          relayedTimes[n] = milliseconds(client, prefix + n + ".attic.home.arpa.");
        }
      }
      if (round >= 0) {
        local.add(median(localTimes));
        relayed.add(median(relayedTimes));
        added.add(median(relayedTimes) - median(localTimes));
        memory.add(site.relay().kernelFigure("VmRSS") / 1024.0);
      }
    }
    return List.of(local, relayed, added, memory);
  }

  private static ScriptedDevice hosts(Host host, Link link, String prefix) {
    ScriptedDevice device = new ScriptedDevice(host, link, Family.IPV4);
    for (int n = 0; n < QUERIES; n++) {
      device.serve(prefix + n + ".local. 120 A " + link.v4(20));
    }
    return device;
  }

  private static double milliseconds(RawClient client, String name) {
    Message query = Message.newQuery(RawClient.question(name, Type.A));
    long start = System.nanoTime();
    Message reply = client.ask(query);
    double taken = (System.nanoTime() - start) / 1e6;
    if (reply.getSection(Section.ANSWER).isEmpty()) {
      throw new IllegalStateException("no answer to measure:\n" + reply);
    }
    return taken;
  }

  private static double median(double[] times) {
    return Arrays.stream(times).sorted().toArray()[times.length / 2];
  }
}
