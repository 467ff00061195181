package org.lanspan.lab.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Capture;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.Wait;
import org.lanspan.lab.scripted.ScriptedDevice;

/**
 * Measures the processor time, packets and disk writes of a gateway with TLS and SRP once its
 * clients have gone.
 */
final class IdleCost implements Scenario {
  @Override
  public String name() {
    return "idle";
  }

  @Override
  public List<Figure> measure(Lab lab, Effort effort) {
    HomeNetwork home = HomeNetwork.in(lab);
    new ScriptedDevice(home.iot().host("devices", 20), home.iot(), Family.IPV4)
        .serveMany(70, "_ipp._tcp");
    List<Capture> links = List.of(home.lan().capture(), home.iot().capture());
    Lanspan lanspan = new Lanspan(home.gateway()).start(ResidentMemory.GATEWAY);
    home.dig().ask("_ipp._tcp.iot.home.arpa", "PTR");
    links.forEach(link -> link.awaitQuiet(Duration.ofSeconds(10)));
    Path process = Path.of("/proc", Long.toString(lanspan.process().pid()));

    Figure core = new Figure("Idle: share of a core", "%.3f%%");
    Figure packets = new Figure("Idle: mDNS packets sent", "%.0f");
    Figure written = new Figure("Idle: bytes written to disk", "%.0f");
    Duration span = Duration.ofSeconds(2L * effort.seconds());
    for (int round = 0; round < effort.rounds(); round++) {
      Map<Path, Long> nanosBefore = nanosOnCore(process);
      long packetsBefore = sent(links);
      long bytesBefore = bytesWritten(process);
      Wait.throughout(span, () -> {});
      long nanos =
          nanosOnCore(process).entrySet().stream()
              .mapToLong(it -> it.getValue() - nanosBefore.getOrDefault(it.getKey(), 0L))
              .sum();
      core.add(100.0 * nanos / span.toNanos());
      packets.add((double) (sent(links) - packetsBefore));
      written.add((double) (bytesWritten(process) - bytesBefore));
    }
    return List.of(core, packets, written);
  }

  private static long sent(List<Capture> links) {
    return links.stream().mapToLong(link -> link.mdnsFrom(1).size()).sum();
  }

  /** By thread. The process's own total is in ticks of 10 ms, which is too coarse. */
  private static Map<Path, Long> nanosOnCore(Path process) {
    return Unchecked.get(
        () -> {
          try (Stream<Path> threads = Files.list(process.resolve("task"))) {
            return threads.collect(
                Collectors.toMap(
                    thread -> thread,
                    thread ->
                        Long.parseLong(
                            Unchecked.get(() -> Files.readString(thread.resolve("schedstat")))
                                .split(" ", -1)[0])));
          }
        });
  }

  private static long bytesWritten(Path process) {
    return Unchecked.get(() -> Files.readAllLines(process.resolve("io"))).stream()
        .filter(line -> line.startsWith("write_bytes:"))
        .mapToLong(line -> Long.parseLong(line.split(" ", -1)[1]))
        .findFirst()
        .orElseThrow();
  }
}
