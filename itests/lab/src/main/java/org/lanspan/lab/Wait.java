package org.lanspan.lab;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits for conditions, with patience enough for a loaded machine. */
public final class Wait {
  public static final Duration PATIENCE = Duration.ofSeconds(40);

  private Wait() {}

  public static void until(String what, Callable<Boolean> condition) {
    patiently().alias(what).pollInterval(Duration.ofMillis(10)).until(condition);
  }

  /** Repeats the assertions until they hold. */
  public static void eventually(ThrowingRunnable assertions) {
    within(PATIENCE, assertions);
  }

  /** Like {@link #eventually}, where the time is part of what is tested. */
  public static void within(Duration time, ThrowingRunnable assertions) {
    patiently().atMost(time).pollInterval(Duration.ofMillis(100)).untilAsserted(assertions);
  }

  /** Repeats the assertions for that long, and fails as soon as one does. */
  public static void throughout(Duration time, Runnable assertions) {
    long end = System.nanoTime() + time.toNanos();
    while (System.nanoTime() - end < 0) {
      assertions.run();
      pause(Duration.ofMillis(200));
    }
    assertions.run();
  }

  /** Waits for the condition for that long at most, and says whether it came. */
  public static boolean holdsWithin(Duration time, BooleanSupplier condition) {
    long end = System.nanoTime() + time.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - end >= 0) {
        return false;
      }
      pause(Duration.ofMillis(50));
    }
    return true;
  }

  /** Lets time pass, where that is a step of the scenario. */
  public static void pause(Duration time) {
    Unchecked.run(() -> Thread.sleep(Math.max(0, time.toMillis())));
  }

  private static ConditionFactory patiently() {
    return Awaitility.await()
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .atMost(PATIENCE);
  }
}
