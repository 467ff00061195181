package org.lanspan.lab.cases;

/** How a gateway did in a case. */
public sealed interface Verdict {
  /** The gateway did what the case demands. */
  record Right() implements Verdict {}

  /** It did not. */
  record Wrong(String reason) implements Verdict {}

  /** The lab failed, or a program in it did. */
  record Unfinished(RuntimeException cause) implements Verdict {}
}
