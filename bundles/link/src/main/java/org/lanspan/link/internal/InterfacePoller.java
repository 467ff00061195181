package org.lanspan.link.internal;

import java.net.SocketException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Follows interfaces for every link of this bundle. Java reports no changes, so it polls. */
@Component(service = InterfacePoller.class)
public final class InterfacePoller {
  private static final long PERIOD_MILLIS = 2000;

  private record Follower(String name, Consumer<InterfaceView> listener) {}

  private final EventLoop loop;
  private final Set<Follower> followers = new LinkedHashSet<>();
  private Cancellable timer = Cancellable.DONE;

  @Activate
  public InterfacePoller(@Reference EventLoop loop) {
    this.loop = loop;
  }

  /** Reports the interface now and at every poll, changed or not. */
  Cancellable follow(String name, Consumer<InterfaceView> listener) {
    Follower follower = new Follower(name, listener);
    if (followers.isEmpty()) {
      timer = loop.after(PERIOD_MILLIS, this::poll);
    }
    followers.add(follower);
    report(List.of(follower));
    return () -> {
      if (followers.remove(follower) && followers.isEmpty()) {
        timer.cancel();
      }
    };
  }

  private void poll() {
    timer = loop.after(PERIOD_MILLIS, this::poll);
    report(List.copyOf(followers));
  }

  private static void report(List<Follower> followers) {
    SystemInterfaces interfaces;
    try {
      interfaces = new SystemInterfaces();
    } catch (SocketException e) {
      followers.forEach(follower -> follower.listener().accept(unreadable(follower, e)));
      return;
    }
    for (Follower follower : followers) {
      InterfaceView view;
      try {
        view = interfaces.view(follower.name());
      } catch (SocketException e) {
        view = unreadable(follower, e);
      }
      follower.listener().accept(view);
    }
  }

  private static InterfaceView unreadable(Follower follower, SocketException e) {
    return new InterfaceView.Unusable(
        "interface " + follower.name() + " cannot be read: " + e.getMessage());
  }
}
