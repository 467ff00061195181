package org.lanspan.config.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The mistakes found so far. Reading ends at a limit, since a running instance does it too. */
public final class Problems {
  static final int MAX = 50;

  /** Ends the reading. Its reason is the last problem. */
  static final class GivenUp extends RuntimeException {
    GivenUp(String reason) {
      super(reason, null, false, false);
    }
  }

  private final List<Problem> found = new ArrayList<>();

  void add(Problem problem) {
    if (found.size() == MAX) {
      throw new GivenUp("there are more errors; mend these first");
    }
    found.add(problem);
  }

  int size() {
    return found.size();
  }

  /** In the order of their lines. */
  List<Problem> sorted() {
    return found.stream().sorted(Comparator.comparingInt(Problem::line)).toList();
  }

  /** Gives up if the file has more of something than it may. */
  static void requireAtMost(int most, int count, String what) {
    if (count > most) {
      throw new GivenUp("more than " + most + " " + what + "; is this the configuration file?");
    }
  }
}
