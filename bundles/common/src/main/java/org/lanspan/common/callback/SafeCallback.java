package org.lanspan.common.callback;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs another bundle's code and logs its exception, so that no change is left half made. */
public final class SafeCallback {
  private static final Logger LOG = LoggerFactory.getLogger(SafeCallback.class);

  private SafeCallback() {}

  /** Whether it ran to its end. */
  public static boolean run(Runnable task) {
    return holds(
        () -> {
          task.run();
          return true;
        });
  }

  /** False if the test throws. */
  public static boolean holds(BooleanSupplier test) {
    try {
      return test.getAsBoolean();
    } catch (RuntimeException e) {
      report(e);
      return false;
    }
  }

  public static <T> T get(Supplier<T> work, Supplier<T> onFailure) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      report(e);
      return onFailure.get();
    }
  }

  public static void report(RuntimeException failure) {
    LOG.error("a call to another bundle failed", failure);
  }
}
