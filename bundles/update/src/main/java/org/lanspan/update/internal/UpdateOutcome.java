package org.lanspan.update.internal;

import java.util.List;

/** How a bundle update, rollback or reset ended: done, undone or stuck. */
sealed interface UpdateOutcome {
  /**
   * The new set serves and is stored.
   *
   * @param changes one for each bundle, such as "org.lanspan.proxy 0.1.0 -> 0.1.1"
   */
  record Done(List<String> changes, List<String> restarted) implements UpdateOutcome {}

  /**
   * The new set did not work, and the old one is back.
   *
   * @param remaining what is still wrong
   */
  record Undone(List<String> faults, List<String> remaining) implements UpdateOutcome {}

  /** Only a new process can bring the old set back. */
  record Stuck(String reason) implements UpdateOutcome {}
}
