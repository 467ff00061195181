package org.lanspan.lab;

import java.util.concurrent.Callable;

/** In a lab every checked exception means the same: the test cannot go on. */
public final class Io {
  private Io() {}

  /** A step that may fail. */
  public interface Step {
    void run() throws Exception;
  }

  public static <T> T get(Callable<T> step) {
    try {
      return step.call();
    } catch (RuntimeException e) {
      throw e;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  public static void run(Step step) {
    get(
        () -> {
          step.run();
          return true;
        });
  }
}
