package org.lanspan.api.loop;

import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/** Runs disk access and signature work on a few threads, so that the event loop never blocks. */
@ProviderType
public interface Worker {
  /**
   * Makes a queue of the caller's own, from any thread. Lanes take turns, so a flood in one does
   * not starve another.
   *
   * @param name what {@code status} calls it, in snake case
   * @param capacity how much work it holds, including what is running
   */
  Lane lane(String name, int capacity);

  /**
   * A queue whose work runs one piece at a time, in order. Each piece sees what the earlier ones
   * wrote.
   */
  @ProviderType
  interface Lane {
    /**
     * Runs the work off the loop, then one of the callbacks on it. If the lane is full or closed,
     * {@code failed} gets a {@link java.util.concurrent.RejectedExecutionException} inside this
     * call. Cancelling drops work that has not begun, and never interrupts work that has.
     */
    <T> Cancellable submit(Callable<T> work, Consumer<T> done, Consumer<Exception> failed);

    /** Waits until all that was submitted has run. For a component's end; never on the loop. */
    void drain();

    /** Cancels everything. Call it when the lane's owner stops. */
    void close();
  }
}
