package org.lanspan.link.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Scheduler;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Reports the state and addresses of network interfaces to the links that use them. Java reports no
 * changes, so it polls: often while an interface is awaited or has just changed, since changes come
 * in runs, and else seldom, since polling is most of what an idle gateway does.
 */
@Component(service = InterfacePoller.class)
public final class InterfacePoller {
  private static final long FAST_PERIOD_MILLIS = 2000;
  private static final long SLOW_PERIOD_MILLIS = 5000;
  private static final long FAST_AFTER_CHANGE_MILLIS = 10_000;

  private static final class Follower {
    final String name;
    final Consumer<InterfaceState> listener;
    InterfaceState state = new InterfaceState.Unusable("not yet read");

    Follower(String name, Consumer<InterfaceState> listener) {
      this.name = name;
      this.listener = listener;
    }
  }

  private final Scheduler clock;
  private final Supplier<Function<String, InterfaceState>> machine;
  private final Set<Follower> followers = new LinkedHashSet<>();
  private Cancellable timer = Cancellable.DONE;
  private long fastUntil;

  @Activate
  public InterfacePoller(@Reference EventLoop loop) {
    this(loop, SystemInterfaces::read);
  }

  InterfacePoller(Scheduler clock, Supplier<Function<String, InterfaceState>> machine) {
    this.clock = clock;
    this.machine = machine;
  }

  /** Reports the interface now and at every poll, changed or not. */
  Cancellable follow(String name, Consumer<InterfaceState> listener) {
    Follower follower = new Follower(name, listener);
    followers.add(follower);
    report(List.of(follower));
    return () -> {
      if (followers.remove(follower) && followers.isEmpty()) {
        timer.cancel();
      }
    };
  }

  private void report(List<Follower> due) {
    Function<String, InterfaceState> interfaces = machine.get();
    for (Follower follower : due) {
      InterfaceState state = interfaces.apply(follower.name);
      if (state instanceof InterfaceState.Unusable || !state.equals(follower.state)) {
        fastUntil = clock.now() + FAST_AFTER_CHANGE_MILLIS;
      }
      follower.state = state;
    }
    // Before the listeners, so that one that throws does not end the polling.
    timer.cancel();
    long period = clock.now() < fastUntil ? FAST_PERIOD_MILLIS : SLOW_PERIOD_MILLIS;
    timer = clock.after(period, () -> report(List.copyOf(followers)));
    due.forEach(follower -> follower.listener.accept(follower.state));
  }
}
