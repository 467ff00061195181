package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.lab.HeapHistogram;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.load.PushSubscribers;
import org.lanspan.lab.scripted.PushClient;

/**
 * Measures the time from a device's announcement to the PUSH at each subscriber's socket, and what
 * a subscriber costs in memory. The browse grows from 20 to 170 services meanwhile.
 */
final class PushDelay implements Scenario {
  private static final int CROWD = 500;
  private static final int WARM_UP = 20;

  @Override
  public String name() {
    return "push";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    Host devices = home.iot().host("devices", 20);
    String listen = "config dns\n  list listen_tls '" + home.iot().v4(1) + ":" + PushClient.PORT;
    String configuration = HomeNetwork.CONFIGURATION.replace("config dns", listen + "'");
    Delays alone = new Delays("1 subscriber");
    Delays crowded = new Delays(CROWD + " subscribers");
    Figure heap = new Figure("Live heap for each Push connection", "%.1f KiB");
    Figure resident = new Figure("Resident memory for each Push connection", "%.1f KiB");
    Figure whole = new Figure("Live heap with " + CROWD + " Push connections", "%.1f MiB");
    for (int round = 0; round < effort.rounds(); round++) {
      try (Lanspan lanspan = new Lanspan(home.gateway()).start(configuration);
          PushSubscribers crowd = new PushSubscribers(devices, home.iot())) {
        crowd.growTo(1);
        crowd.announce(WARM_UP);
        alone.add(crowd.announce(100));
        long heapBefore = HeapHistogram.of(home.gateway(), lanspan.process()).liveBytes();
        long residentBefore = lanspan.kernelFigure("VmRSS");
        crowd.growTo(CROWD);
        resident.add((lanspan.kernelFigure("VmRSS") - residentBefore) / (CROWD - 1.0));
        long heapAfter = HeapHistogram.of(home.gateway(), lanspan.process()).liveBytes();
        heap.add((heapAfter - heapBefore) / 1024.0 / (CROWD - 1));
        whole.add(heapAfter / 1048576.0);
        crowded.add(crowd.announce(50));
      }
    }
    return List.of(alone.median, alone.p99, crowded.median, crowded.p99, heap, resident, whole);
  }

  private record Delays(Figure median, Figure p99) {
    Delays(String whom) {
      this(
          new Figure("Announcement to " + whom + ", p50", "%.1f ms"),
          new Figure("Announcement to " + whom + ", p99", "%.1f ms"));
    }

    void add(List<Double> delays) {
      List<Double> sorted = delays.stream().sorted().toList();
      median.add(sorted.get(sorted.size() / 2));
      p99.add(sorted.get((int) Math.ceil(0.99 * sorted.size()) - 1));
    }
  }
}
