package org.lanspan.lab.benchmark;

import java.util.List;
import org.lanspan.lab.Lab;

/** One measurement, in a lab of its own. List a new one in {@link Benchmark}. */
interface Scenario {
  /** What selects it on the command line. */
  String name();

  List<Figure> measure(Lab lab, Effort effort);

  /** How often to measure, and for how long each time where the scenario has a choice. */
  record Effort(int rounds, int seconds) {}
}
