package org.lanspan.config.syntax;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Suggests the nearest valid word for a mistyped option, section or command. */
public final class Spelling {
  /** Comparing two words takes the product of their lengths in memory. */
  private static final int LONGEST = 64;

  private Spelling() {}

  /** A question that names the nearest choice or, if none is near, the list of all. */
  public static String suggest(String word, Collection<String> choices) {
    return choices.stream()
        .filter(choice -> isNear(word, choice))
        .min(Comparator.comparingInt(choice -> distance(word, choice)))
        .map(choice -> "did you mean '" + choice + "'?")
        .orElse("use one of: " + String.join(", ", choices));
  }

  public static boolean isNear(String word, String choice) {
    int allowed = Math.max(1, choice.length() / 3);
    return choice.length() <= LONGEST
        && Math.abs(word.length() - choice.length()) <= allowed
        && distance(word, choice) <= allowed;
  }

  /** Edits between two words, ignoring case. Swapping neighbours is one edit. */
  private static int distance(String word, String b) {
    String a = word.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
