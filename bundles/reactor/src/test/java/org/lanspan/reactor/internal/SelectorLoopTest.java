package org.lanspan.reactor.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.EventLoop;

class SelectorLoopTest {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private SelectorLoop loop;

  @BeforeEach
  void start() throws IOException {
    loop = new SelectorLoop(() -> false);
  }

  @AfterEach
  void stop() {
    loop.close();
  }

  @Test
  void timersRunInOrderOfDueTimeAndACancelledOneNever() {
    loop.run(
        () -> {
          loop.after(0, () -> events.add("first"));
          loop.after(0, () -> events.add("cancelled")).cancel();
          loop.after(0, () -> events.add("second"));
          loop.after(30, () -> events.add("late"));
          events.add("caller");
        });
    await().until(() -> events.contains("late"));
    assertThat(events).containsExactly("caller", "first", "second", "late");
  }

  @Test
  void aCallbackThatThrowsIsCountedAndTheLoopGoesOn() {
    loop.execute(
        () -> {
          throw new NoClassDefFoundError("expected by the test");
        });
    assertThat(loop.call(loop::status).get(0).counters()).containsEntry("failed_callbacks", 1L);
  }

  @Test
  void callHandsTheExceptionToItsCaller() {
    assertThatThrownBy(() -> loop.call(() -> Integer.parseInt("x")))
        .isInstanceOf(NumberFormatException.class);
  }

  @Test
  void timersBelongToTheLoopsThread() {
    assertThatThrownBy(() -> loop.after(0, () -> {})).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aTimerThatKeepsItselfDueDoesNotStarveSockets() throws IOException {
    DatagramChannel channel = bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    loop.run(this::spin);
    loop.run(() -> register(channel, operations -> events.add("readable")));
    channel.send(ByteBuffer.allocate(1), channel.getLocalAddress());
    await().untilAsserted(() -> assertThat(events).contains("readable"));
  }

  @Test
  void aClosedChannelsPortIsFreeAtOnce() throws IOException {
    DatagramChannel first = bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    SocketAddress address = first.getLocalAddress();
    EventLoop.Registration registration = loop.call(() -> register(first, operations -> {}));
    try (DatagramChannel second =
        loop.call(
            () -> {
              registration.close();
              return bind(address);
            })) {
      assertThat(second.getLocalAddress()).isEqualTo(address);
    }
  }

  @Test
  void closingRunsWhatIsQueuedClosesChannelsAndRefusesMore() {
    DatagramChannel channel = bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    loop.execute(() -> register(channel, operations -> {}));
    loop.close();
    assertThat(channel.isOpen()).isFalse();
    assertThatThrownBy(() -> loop.run(() -> {})).isInstanceOf(RejectedExecutionException.class);
  }

  private void spin() {
    loop.after(0, this::spin);
  }

  private EventLoop.Registration register(DatagramChannel channel, IntConsumer ready) {
    try {
      return loop.register(channel, SelectionKey.OP_READ, ready);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static DatagramChannel bind(SocketAddress address) {
    try {
      return DatagramChannel.open().bind(address);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
