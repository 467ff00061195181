package org.lanspan.reactor.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.common.limit.MemoryBudget;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The event loop: one thread around a selector. It sleeps until a socket, timer or task wakes it.
 */
@Component(
    immediate = true,
    service = {EventLoop.class, StatusSource.class})
public final class SelectorLoop implements EventLoop, StatusSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SelectorLoop.class);
  private static final int TASKS_PER_TURN = 256;
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final Selector selector = Selector.open();
  private final TimerQueue timers = new TimerQueue();
  private final MemoryBudget memory;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final Queue<SelectionKey> ready = new ArrayDeque<>();
  private final Consumer<SelectionKey> noteReady = ready::add;
  private final Consumer<Runnable> guardedRunner = this::runGuarded;
  private final Thread thread = new Thread(this::loop, "lanspan-loop");
  private volatile boolean stopping;
  private long failedCallbacks;

  @Activate
  public SelectorLoop(@Reference MemoryBudget memory) throws IOException {
    this.memory = memory;
    // An inherited loader could be a bundle's, and would outlive that bundle's update.
    thread.setContextClassLoader(null);
    thread.start();
  }

  /** Runs the tasks already queued, closes every channel and ends the thread. */
  @Deactivate
  @Override
  public void close() {
    synchronized (tasks) {
      stopping = true;
      selector.wakeup();
    }
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public long now() {
    return Math.floorDiv(System.nanoTime(), NANOS_PER_MILLI);
  }

  @Override
  public Cancellable after(long delayMillis, Runnable task) {
    requireLoop();
    // One more, because now() rounds down and a protocol's least interval must not be cut short.
    long delay = delayMillis <= 0 ? 0 : Math.min(delayMillis, Long.MAX_VALUE / 4) + 1;
    return timers.add(now() + delay, task);
  }

  @Override
  public boolean isMemoryShort() {
    return memory.isShort();
  }

  @Override
  public void execute(Runnable task) {
    synchronized (tasks) {
      if (stopping && !onLoop()) {
        throw new RejectedExecutionException("the event loop has stopped");
      }
      tasks.add(task);
      if (!onLoop()) {
        selector.wakeup();
      }
    }
  }

  @Override
  public <T> T call(Supplier<T> task) {
    if (onLoop()) {
      return task.get();
    }
    try {
      return CompletableFuture.supplyAsync(task, this).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void run(Runnable task) {
    call(
        () -> {
          task.run();
          return true;
        });
  }

  @Override
  public Registration register(SelectableChannel channel, int operations, IntConsumer ready)
      throws IOException {
    requireLoop();
    channel.configureBlocking(false);
    return new ChannelRegistration(channel.register(selector, operations), ready);
  }

  @Override
  public List<StatusItem> status() {
    return List.of(
        StatusItem.of("server", "loop")
            .counter("failed_callbacks", failedCallbacks)
            .gauge("timers", timers.size())
            .gauge("sockets", selector.keys().size())
            .build());
  }

  private void loop() {
    try (selector) {
      while (!stopping) {
        select();
        for (SelectionKey key = ready.poll(); key != null; key = ready.poll()) {
          runGuarded((Runnable) key.attachment());
        }
        timers.runDue(now(), guardedRunner);
        runTasks(TASKS_PER_TURN);
      }
      runTasks(Integer.MAX_VALUE);
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException("the selector failed", e);
    }
  }

  private void select() throws IOException {
    long due = timers.nextDue();
    long wait = due == Long.MAX_VALUE ? due : due - now();
    if (wait <= 0 || !tasks.isEmpty()) {
      selector.selectNow(noteReady);
    } else {
      selector.select(noteReady, Math.min(wait, Integer.MAX_VALUE));
    }
  }

  private void runTasks(int most) {
    for (int i = 0; i < most; i++) {
      Runnable task = tasks.poll();
      if (task == null) {
        return;
      }
      runGuarded(task);
    }
  }

  private void runGuarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      // Errors too: a bundle that lacks a class must not take every other bundle down.
      failedCallbacks++;
      LOG.error("a callback failed", e);
    }
  }

  private boolean onLoop() {
    return Thread.currentThread().equals(thread);
  }

  private void requireLoop() {
    if (!onLoop()) {
      throw new IllegalStateException("called from outside the event loop");
    }
  }

  private final class ChannelRegistration implements Registration, Runnable {
    private final SelectionKey key;
    private final IntConsumer ready;

    ChannelRegistration(SelectionKey key, IntConsumer ready) {
      this.key = key;
      this.ready = ready;
      key.attach(this);
    }

    @Override
    public void run() {
      // An earlier callback of this turn may have closed the channel or lost interest in it.
      int operations = key.isValid() ? key.readyOps() & key.interestOps() : 0;
      if (operations != 0) {
        ready.accept(operations);
      }
    }

    @Override
    public void interest(int operations) {
      if (key.isValid()) {
        key.interestOps(operations);
      }
    }

    @Override
    public void close() {
      try {
        key.channel().close();
        // The descriptor, and so the port, is held until the next selection.
        selector.selectNow(stillReadyNextTurn -> {});
      } catch (IOException e) {
        LOG.warn("cannot close a socket: {}", e.getMessage());
      }
    }
  }
}
