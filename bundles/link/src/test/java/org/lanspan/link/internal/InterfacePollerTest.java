package org.lanspan.link.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.testkit.VirtualClock;

class InterfacePollerTest {
  private final VirtualClock clock = new VirtualClock();
  private final long start = clock.now();
  private final List<Long> seconds = new ArrayList<>();
  private InterfaceState device = withIndex(1);
  private final InterfacePoller poller = new InterfacePoller(clock, () -> name -> device);

  private static InterfaceState withIndex(int index) {
    return new InterfaceState.Usable(
        index, 1500, List.of(), List.of(), List.of(), List.of(), OptionalLong.empty());
  }

  private Cancellable follow() {
    return poller.follow("br-iot", view -> seconds.add((clock.now() - start) / 1000));
  }

  @Test
  void pollingSlowsWhenNothingChangesAndQuickensAtAChange() {
    follow();
    clock.advance(21_000);
    device = withIndex(2);
    clock.advance(19_000);

    assertThat(seconds)
        .containsExactly(0L, 2L, 4L, 6L, 8L, 10L, 15L, 20L, 25L, 27L, 29L, 31L, 33L, 35L, 40L);
  }

  @Test
  void anInterfaceThatIsAwaitedIsAlwaysPolledOften() {
    device = new InterfaceState.Unusable("interface br-iot does not exist");
    follow();
    clock.advance(60_000);

    assertThat(seconds).hasSize(31);
  }

  @Test
  void aListenerThatThrowsDoesNotEndThePolling() {
    follow();
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                poller.follow(
                    "br-lan",
                    view -> {
                      throw new IllegalStateException();
                    }));

    assertThat(clock.pendingTimers()).isOne();
  }

  @Test
  void theLastFollowerTakesTheTimerWithIt() {
    Cancellable one = follow();
    Cancellable other = follow();

    one.cancel();
    assertThat(clock.pendingTimers()).isOne();
    other.cancel();
    assertThat(clock.pendingTimers()).isZero();
  }
}
