package org.lanspan.srp.internal;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs code of other bundles, whose failure must not leave a change half made. */
final class Guard {
  private static final Logger LOG = LoggerFactory.getLogger(Guard.class);

  private Guard() {}

  /** Whether it ran to its end. */
  static boolean run(Runnable task) {
    try {
      task.run();
      return true;
    } catch (RuntimeException e) {
      LOG.error("A user of the SRP registrar failed", e);
      return false;
    }
  }
}
