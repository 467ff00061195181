package org.lanspan.api.loop;

import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The one thread that runs socket callbacks and timers, and owns all protocol state. A callback
 * that throws is logged and the loop goes on.
 *
 * <p>Code on the loop never blocks and never calls the OSGi framework, whose threads wait for the
 * loop in {@link #call} while they hold its locks.
 */
@ProviderType
public interface EventLoop extends Scheduler, Executor {
  /** Queues the task, from any thread. Tasks run in the order queued. */
  @Override
  void execute(Runnable task);

  /** Runs the task on the loop, from any thread, and waits for its result or exception. */
  <T> T call(Supplier<T> task);

  /** Like {@link #call}, for a task with no result. */
  void run(Runnable task);

  /**
   * Makes the channel non-blocking and calls {@code ready} with its ready operations, as bits of
   * {@link java.nio.channels.SelectionKey}.
   */
  Registration register(SelectableChannel channel, int operations, IntConsumer ready)
      throws IOException;

  /** A channel that is registered with the loop's selector. */
  @ProviderType
  interface Registration {
    void interest(int operations);

    /** Closes the channel. Its port is free before the loop runs another queued task or timer. */
    void close();
  }
}
