package org.lanspan.srp.internal.registry;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs another bundle's callback and logs its exception, so that no change is left half made. */
public final class SafeCallback {
  private static final Logger LOG = LoggerFactory.getLogger(SafeCallback.class);

  private SafeCallback() {}

  /** Whether it ran to its end. */
  public static boolean run(Runnable task) {
    try {
      task.run();
      return true;
    } catch (RuntimeException e) {
      LOG.error("A user of the SRP registrar failed", e);
      return false;
    }
  }
}
