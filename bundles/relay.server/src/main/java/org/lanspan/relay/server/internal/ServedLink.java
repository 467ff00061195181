package org.lanspan.relay.server.internal;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.common.service.CurrentService;

/**
 * A local link that the relay offers to its clients under a Link Identifier. It outlasts the
 * replacement of the services behind it.
 */
final class ServedLink {
  private static final LinkState NO_SERVICE = new LinkState.Down("nothing provides it");

  final String name;
  final long id;
  final ResponseRateLimit responses;
  final Set<LinkSubscription> subscriptions = new LinkedHashSet<>();

  private final Scheduler clock;
  private final Consumer<ServedLink> changed;
  private @Nullable MulticastLink link;
  private @Nullable RateLimiter limiter;
  private LinkState state = NO_SERVICE;

  /** The attachment that hears of the state, or the wait for a successor. */
  private Cancellable watching = Cancellable.DONE;

  ServedLink(String name, long id, Scheduler clock, Consumer<ServedLink> changed) {
    this.name = name;
    this.id = id;
    this.clock = clock;
    this.changed = changed;
    this.responses = new ResponseRateLimit(clock);
  }

  LinkState state() {
    return state;
  }

  @Nullable MulticastLink link() {
    return link;
  }

  @Nullable RateLimiter limiter() {
    return limiter;
  }

  void setServices(@Nullable MulticastLink nextLink, @Nullable RateLimiter nextLimiter) {
    boolean replaced = nextLink != link;
    if (!replaced && nextLimiter == limiter) {
      return;
    }
    link = nextLink;
    limiter = nextLimiter;
    subscriptions.forEach(subscription -> subscription.reconnect(replaced));
    if (replaced) {
      watching.cancel();
      if (nextLink == null) {
        watching = clock.after(CurrentService.SUCCESSOR_MILLIS, () -> become(NO_SERVICE));
      } else {
        watching = nextLink.attach(this::become);
        become(nextLink.state());
      }
    }
  }

  void close() {
    watching.cancel();
  }

  private void become(LinkState next) {
    state = next;
    changed.accept(this);
  }
}
