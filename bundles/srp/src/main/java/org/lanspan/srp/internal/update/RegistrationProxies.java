package org.lanspan.srp.internal.update;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.srp.Verdict;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.Registry;
import org.xbill.DNS.Name;

/**
 * Asks the advertising and sleep proxies whether an SRP Update may be accepted, and tells them of
 * each change to the registry.
 */
public final class RegistrationProxies implements Registry.Listener {
  private final Scheduler clock;
  private final Map<RegistrationProxy, Cancellable> attached = new LinkedHashMap<>();
  private final Set<Review> reviews = new LinkedHashSet<>();
  private long overdue;

  public RegistrationProxies(Scheduler clock) {
    this.clock = clock;
  }

  public void add(RegistrationProxy proxy, Registrar registrar) {
    SafeCallback.run(() -> attached.put(proxy, proxy.attach(registrar)));
  }

  public void remove(RegistrationProxy proxy) {
    Cancellable attachment = attached.remove(proxy);
    if (attachment != null) {
      List.copyOf(reviews).forEach(review -> review.leave(proxy));
      SafeCallback.run(attachment::cancel);
    }
  }

  public void close() {
    List.copyOf(reviews).forEach(Review::abandon);
    List.copyOf(attached.keySet()).forEach(this::remove);
  }

  /** A review that is not yet started. */
  Review review(Consumer<Verdict> done) {
    return new Review(done);
  }

  public long overdue() {
    return overdue;
  }

  @Override
  public void changed(Name name, @Nullable RegisteredHost before, @Nullable RegisteredHost after) {
    for (RegistrationProxy proxy : List.copyOf(attached.keySet())) {
      if (after != null && after.lease().running()) {
        SafeCallback.run(() -> proxy.changed(after.registration()));
      } else if (before != null && before.lease().running()) {
        SafeCallback.run(() -> proxy.removed(name));
      }
    }
  }

  /** Asks every proxy at once. The first objection decides. */
  final class Review {
    private final Consumer<Verdict> done;
    private final Map<RegistrationProxy, Cancellable> handles = new LinkedHashMap<>();
    private final Set<RegistrationProxy> awaited = new HashSet<>();
    private Verdict verdict = Verdict.ACCEPTED;
    private Cancellable timer = Cancellable.DONE;
    private boolean listening;

    private Review(Consumer<Verdict> done) {
      this.done = done;
    }

    void start(RegisteredHost proposed) {
      reviews.add(this);
      for (RegistrationProxy proxy : List.copyOf(attached.keySet())) {
        awaited.add(proxy);
        Consumer<Verdict> answer = given -> answered(proxy, given);
        if (!SafeCallback.run(
            () -> handles.put(proxy, proxy.review(proposed.registration(), answer)))) {
          awaited.remove(proxy);
        }
      }
      listening = true;
      if (isDecided()) {
        decide();
      } else {
        timer = clock.after(RegistrationProxy.REVIEW_MILLIS, this::giveUp);
      }
    }

    /** The change was made, and the proxies have heard of it. */
    void complete() {
      handles.clear();
      abandon();
    }

    /** The change will not be made. */
    void abandon() {
      listening = false;
      timer.cancel();
      reviews.remove(this);
      List.copyOf(handles.keySet()).forEach(this::leave);
    }

    private void leave(RegistrationProxy proxy) {
      Cancellable handle = handles.remove(proxy);
      if (handle != null) {
        SafeCallback.run(handle::cancel);
      }
      answered(proxy, Verdict.ACCEPTED);
    }

    private void answered(RegistrationProxy proxy, Verdict given) {
      if (awaited.remove(proxy) && verdict instanceof Verdict.Accepted) {
        verdict = given;
        if (listening && isDecided()) {
          // Not inside the proxy's own call: what follows calls it back.
          timer.cancel();
          timer = clock.after(0, this::decide);
        }
      }
    }

    private boolean isDecided() {
      return awaited.isEmpty() || !(verdict instanceof Verdict.Accepted);
    }

    private void giveUp() {
      overdue++;
      decide();
    }

    private void decide() {
      listening = false;
      done.accept(verdict);
    }
  }
}
