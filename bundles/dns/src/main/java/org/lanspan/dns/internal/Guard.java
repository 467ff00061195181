package org.lanspan.dns.internal;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs another bundle's code, whose failure is logged and must not spread. */
final class Guard {
  private static final Logger LOG = LoggerFactory.getLogger(Guard.class);

  private Guard() {}

  static void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      report(e);
    }
  }

  /** False if the test fails. */
  static boolean holds(BooleanSupplier test) {
    try {
      return test.getAsBoolean();
    } catch (RuntimeException e) {
      report(e);
      return false;
    }
  }

  static <T> T get(Supplier<T> work, Supplier<T> onFailure) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      report(e);
      return onFailure.get();
    }
  }

  static void report(RuntimeException failure) {
    LOG.error("a zone or its user failed", failure);
  }
}
