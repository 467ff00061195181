package org.lanspan.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The program behind itests/fuzz. It shares the minutes among the targets, one after another. */
public final class LongFuzzRun {
  private LongFuzzRun() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of(arguments));
    boolean timed = !words.isEmpty() && words.get(0).matches("[0-9]{1,6}(\\.[0-9]+)?");
    double minutes = timed ? Double.parseDouble(words.remove(0)) : 60;
    if (!FuzzTargets.names().containsAll(words)) {
      System.err.println("usage: itests/fuzz [MINUTES] [TARGET]...");
      System.err.println("targets: " + String.join(" ", FuzzTargets.names()));
      System.exit(2);
    }
    List<String> targets = words.isEmpty() ? FuzzTargets.names() : words;
    long seconds = Math.max(1, Math.round(60 * minutes / targets.size()));
    boolean found = false;
    for (String target : targets) {
      Path folder = Path.of("target/long-pass", target).toAbsolutePath();
      JazzerProcess pass = JazzerProcess.run(List.of(target), folder, "-max_total_time=" + seconds);
      if (pass.status() == 0) {
        System.out.printf(
            "%-14s %,12d executions, %,d accepted%n",
            target, pass.executions(target), pass.accepted(target));
      } else {
        found = true;
        System.out.printf("%-14s FAILED; see %s%n%s%n", target, folder, pass.finding());
      }
    }
    System.exit(found ? 1 : 0);
  }
}
