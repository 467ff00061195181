package org.lanspan.reactor.internal.stream;

import static java.nio.channels.SelectionKey.OP_READ;
import static java.nio.channels.SelectionKey.OP_WRITE;

import java.nio.channels.SelectableChannel;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.testkit.VirtualClock;

/** A loop on the virtual clock. As a selector does, it reports only what was asked for. */
final class OneChannelLoop implements EventLoop, EventLoop.Registration {
  final VirtualClock clock = new VirtualClock();

  private ScriptedSocket socket;
  private IntConsumer ready;
  private int interest;

  /** Goes on until nothing more can happen without time passing. */
  void settle() {
    clock.advance(0);
    while (readyOperations() != 0) {
      ready.accept(readyOperations());
      clock.advance(0);
    }
  }

  private int readyOperations() {
    return interest & (OP_WRITE | (socket.isReadable() ? OP_READ : 0));
  }

  @Override
  public Registration register(SelectableChannel channel, int operations, IntConsumer user) {
    socket = (ScriptedSocket) channel;
    interest = operations;
    ready = user;
    return this;
  }

  @Override
  public void interest(int operations) {
    interest = operations;
  }

  @Override
  public void close() {
    interest = 0;
  }

  @Override
  public void execute(Runnable task) {
    clock.after(0, task);
  }

  @Override
  public <T> T call(Supplier<T> task) {
    return task.get();
  }

  @Override
  public void run(Runnable task) {
    task.run();
  }

  @Override
  public long now() {
    return clock.now();
  }

  @Override
  public Cancellable after(long delayMillis, Runnable task) {
    return clock.after(delayMillis, task);
  }

  @Override
  public boolean isMemoryShort() {
    return false;
  }
}
