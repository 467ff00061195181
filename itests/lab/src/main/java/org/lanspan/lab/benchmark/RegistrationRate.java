package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.load.SrpDevices;
import org.xbill.DNS.Rcode;

/**
 * Measures how fast a new process with the shipped heap takes 1,000 hosts by SRP, and then their
 * refreshes.
 */
final class RegistrationRate implements Scenario {
  private static final int HOSTS = 1000;

  @Override
  public String name() {
    return "srp";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    List<byte[]> updates = SrpDevices.updates(SrpDevices.devices(HOSTS), 5540);
    Figure added = new Figure("New SRP registrations a second", "%.0f");
    Figure refreshed = new Figure("SRP refreshes a second", "%.0f");
    Figure memory = new Figure("Resident memory with 1,000 SRP hosts", "%.1f MiB");
    for (int round = 0; round < effort.rounds(); round++) {
      try (Lanspan lanspan = new Lanspan(home.gateway()).start(SrpDevices.CONFIGURATION)) {
        added.add(HOSTS / secondsFor(home, updates));
        int passes = 0;
        double seconds = 0;
        for (; seconds < effort.seconds(); passes++) {
          seconds += secondsFor(home, updates);
        }
        refreshed.add(passes * HOSTS / seconds);
        int listed = home.dig().ask("_matter._tcp.srp.home.arpa", "PTR", "+tcp").answers().size();
        if (listed != HOSTS) {
          throw new IllegalStateException("a browse lists " + listed + " of " + HOSTS);
        }
        memory.add(lanspan.kernelFigure("VmRSS") / 1024.0);
      }
    }
    return List.of(added, refreshed, memory);
  }

  private static double secondsFor(HomeNetwork home, List<byte[]> updates) {
    try (SrpDevices crowd = new SrpDevices(home, updates)) {
      long began = System.nanoTime();
      crowd.start().await(HOSTS);
      double seconds = (System.nanoTime() - began) / 1e9;
      int accepted = crowd.answered(Rcode.NOERROR).size();
      if (accepted != HOSTS) {
        throw new IllegalStateException("only " + accepted + " updates were accepted");
      }
      return seconds;
    }
  }
}
