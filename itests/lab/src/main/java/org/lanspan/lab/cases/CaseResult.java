package org.lanspan.lab.cases;

/** Whether a gateway got a field case right. */
public sealed interface CaseResult {
  /** The gateway did what the case demands. */
  record Right() implements CaseResult {}

  /** It did not. */
  record Wrong(String reason) implements CaseResult {}

  /** The lab failed, or a program in it did. */
  record Unfinished(RuntimeException cause) implements CaseResult {}
}
