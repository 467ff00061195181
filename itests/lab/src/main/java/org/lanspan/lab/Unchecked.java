package org.lanspan.lab;

import java.util.concurrent.Callable;

/** Rethrows checked exceptions as unchecked: in a lab each means that the test cannot go on. */
public final class Unchecked {
  private Unchecked() {}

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
