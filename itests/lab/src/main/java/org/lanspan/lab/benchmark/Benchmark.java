package org.lanspan.lab.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Prerequisites;

/** Runs scenarios, and prints their figures as a Markdown table. */
public final class Benchmark {
  private static final List<Scenario> SCENARIOS =
      List.of(
          new CachedAnswers(),
          new FirstBrowse(),
          new ResidentMemory(),
          new StartTime(),
          new IdleCost(),
          new AgainstReflector(),
          new PushDelay(),
          new RegistrationRate(),
          new UpdateGap(),
          new RelayDelay(),
          new ManyRelayedLinks());

  private static final Scenario.Effort FULL = new Scenario.Effort(5, 3);
  private static final Scenario.Effort QUICK = new Scenario.Effort(1, 1);

  private Benchmark() {}

  public static void main(String[] arguments) throws IOException {
    Scenario.Effort effort = FULL;
    List<Scenario> chosen = new ArrayList<>();
    for (String argument : arguments) {
      Optional<Scenario> scenario =
          SCENARIOS.stream().filter(it -> it.name().equals(argument)).findFirst();
      if (scenario.isPresent()) {
        chosen.add(scenario.get());
      } else if (argument.equals("--quick")) {
        effort = QUICK;
      } else {
        String names = SCENARIOS.stream().map(Scenario::name).collect(Collectors.joining(" | "));
        exit(argument.equals("--help") ? 0 : 2, "usage: benchmark [--quick] [" + names + "]...");
      }
    }
    Prerequisites.whyUnavailable().ifPresent(reason -> exit(1, reason));

    System.out.println(machine());
    System.out.println("\n| Figure | Median | Lowest | Highest | Rounds |\n|---|--:|--:|--:|--:|");
    for (Scenario scenario : chosen.isEmpty() ? SCENARIOS : chosen) {
      try (Lab lab = new Lab("benchmark-" + scenario.name())) {
        scenario.measure(lab, effort).forEach(figure -> System.out.println(figure.row()));
      }
    }
  }

  private static String machine() throws IOException {
    String processor =
        Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 1).trim())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    return "Machine: %d cores of %s, Linux %s, Java %s; load average %s at the start."
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            processor,
            System.getProperty("os.version"),
            System.getProperty("java.version"),
            Files.readAllLines(Path.of("/proc/loadavg")).get(0).split(" ", -1)[0]);
  }

  private static void exit(int status, String message) {
    System.err.println(message);
    System.exit(status);
  }
}
