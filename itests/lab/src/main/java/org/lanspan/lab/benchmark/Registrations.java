package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.lab.Home;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.SrpCrowd;
import org.xbill.DNS.Rcode;

/** A new process with the shipped heap takes 1,000 hosts by SRP, and then their refreshes. */
final class Registrations implements Scene {
  private static final int HOSTS = 1000;

  @Override
  public String name() {
    return "srp";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    Home home = Home.in(lab);
    List<byte[]> updates = SrpCrowd.updates(SrpCrowd.devices(HOSTS), 5540);
    Figure added = new Figure("New SRP registrations a second", "%.0f");
    Figure refreshed = new Figure("SRP refreshes a second", "%.0f");
    Figure memory = new Figure("Resident memory with 1,000 SRP hosts", "%.1f MiB");
    for (int round = 0; round < effort.rounds(); round++) {
      try (Lanspan lanspan = new Lanspan(home.gateway()).start(SrpCrowd.CONFIGURATION)) {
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

  private static double secondsFor(Home home, List<byte[]> updates) {
    try (SrpCrowd crowd = new SrpCrowd(home, updates)) {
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
