package org.lanspan.update.internal;

import java.util.List;
import java.util.Set;

/**
 * Completes short bundle names, and shortens and escapes the messages of the {@code bundle}
 * commands.
 */
final class UpdateMessages {
  private static final String OURS = "org.lanspan.";
  private static final int SHOWN = 5;

  private UpdateMessages() {}

  /** The symbolic name that the operator means. */
  static String fullName(String typed, Set<String> known) {
    return known.contains(typed) || typed.startsWith(OURS) ? typed : OURS + typed;
  }

  static String firstFew(List<String> all) {
    String first = String.join("; ", all.subList(0, Math.min(all.size(), SHOWN)));
    return all.size() > SHOWN ? first + "; and " + (all.size() - SHOWN) + " more" : first;
  }

  /** An untrusted jar chooses the names of its entries and of its signer. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }
}
