package org.lanspan.config.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects the mistakes in the file, up to a limit, since a running instance reads it too. */
public final class FileProblems {
  public static final int MAX = 50;

  /** Ends the reading. Its reason is the last problem. */
  public static final class TooMany extends RuntimeException {
    TooMany(String reason) {
      super(reason, null, false, false);
    }
  }

  private final List<FileProblem> found = new ArrayList<>();

  public void add(int line, String message) {
    if (found.size() == MAX) {
      throw new TooMany("there are more errors; mend these first");
    }
    found.add(new FileProblem(line, message));
  }

  public int size() {
    return found.size();
  }

  /** In the order of their lines. */
  public List<FileProblem> sorted() {
    return found.stream().sorted(Comparator.comparingInt(FileProblem::line)).toList();
  }

  /** Gives up if the file has more of something than it may. */
  public static void requireAtMost(int most, int count, String what) {
    if (count > most) {
      throw new TooMany("more than " + most + " " + what + "; is this the configuration file?");
    }
  }
}
