package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.programs.Dnsperf;

/** Measures a server's rate of answers with dnsperf, with 20 queries outstanding. */
final class DnsperfLoad {
  private DnsperfLoad() {}

  /** Answers a second. It fails unless the server really has the SRV records and gives them. */
  static double srvRate(Dig server, List<String> names, int seconds) {
    requireAnswer(server, names.get(0));
    double rate = rate(server, names, seconds);
    requireAnswer(server, names.get(names.size() - 1));
    return rate;
  }

  /** Responses a second, whatever they hold. */
  static double rate(Dig server, List<String> names, int seconds) {
    return rate(server, names, seconds, "udp");
  }

  static double rateOverTls(Dig server, List<String> names, int seconds) {
    return rate(server, names, seconds, "dot");
  }

  private static double rate(Dig server, List<String> names, int seconds, String mode) {
    List<String> queries = names.stream().map(name -> name + " SRV").toList();
    Dnsperf.Totals totals = new Dnsperf(server, queries, seconds, "-q", "20", "-m", mode).totals();
    if (totals.noError() != totals.sent()) {
      throw new IllegalStateException("not every query was answered: " + totals);
    }
    return totals.perSecond();
  }

  private static void requireAnswer(Dig server, String name) {
    Dig.Reply reply = server.ask(name, "SRV");
    if (reply.answers().isEmpty()) {
      throw new IllegalStateException("no answer to measure:\n" + reply.output());
    }
  }
}
