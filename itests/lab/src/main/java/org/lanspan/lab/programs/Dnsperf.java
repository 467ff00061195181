package org.lanspan.lab.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lanspan.lab.Program;

/** A run of dnsperf, bounded in time. */
public final class Dnsperf {
  /** Its closing statistics. */
  public record Totals(long sent, long lost, long noError, double perSecond) {}

  private final Program program;

  /** Repeats the queries, each written {@code NAME TYPE}. The options are dnsperf's own. */
  public Dnsperf(Dig target, List<String> queries, int seconds, String... options) {
    String file =
        target.host().lab().write("queries", String.join("\n", queries) + "\n").toString();
    List<String> command = new ArrayList<>(List.of("dnsperf", "-s", target.server(), "-d", file));
    command.addAll(List.of("-p", Integer.toString(target.port()), "-l", Integer.toString(seconds)));
    command.addAll(List.of(options));
    program = target.host().start("dnsperf", command.toArray(String[]::new));
  }

  public boolean isRunning() {
    return program.isAlive();
  }

  /** Waits for the end of the run. */
  public Totals totals() {
    if (program.awaitExit() != 0) {
      throw new IllegalStateException("dnsperf failed:\n" + program.log());
    }
    String log = program.log();
    return new Totals(
        (long) number(log, "Queries sent:"),
        (long) number(log, "Queries lost:"),
        log.contains("NOERROR") ? (long) number(log, "NOERROR") : 0,
        number(log, "Queries per second:"));
  }

  private static double number(String log, String label) {
    Matcher matcher = Pattern.compile(label + "\\s+([\\d.]+)").matcher(log);
    if (!matcher.find()) {
      throw new IllegalStateException("dnsperf did not print " + label + "\n" + log);
    }
    return Double.parseDouble(matcher.group(1));
  }
}
