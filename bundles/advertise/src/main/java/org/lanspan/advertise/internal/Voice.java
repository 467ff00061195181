package org.lanspan.advertise.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.net.Addresses;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** One name on one link: claimed for an update under review, for a registration, or for both. */
final class Voice implements Claim.Listener {
  static final long FIRST_RETRY_MILLIS = 60_000;
  static final long LAST_RETRY_MILLIS = 3_600_000;

  enum State {
    IDLE,
    PROBING,
    WON,
    /** Another device holds it, and a retry is planned. */
    LOST,
    /** The device has registered elsewhere since. Only its next update here ends this. */
    SUPERSEDED
  }

  private final LinkAdvertiser link;
  private final List<Review> reviews = new ArrayList<>(0);
  private Holding holding;
  private State state = State.IDLE;
  private @Nullable Claim claim;

  /** Whether the probe under way decides an update, and is not just a matter of starting up. */
  private boolean decisive;

  /** The host whose registration has this name. */
  private @Nullable Name host;

  private @Nullable String conflict;
  private Cancellable retry = Cancellable.DONE;
  private long retryMillis = FIRST_RETRY_MILLIS;

  Voice(LinkAdvertiser link, Holding holding) {
    this.link = link;
    this.holding = holding;
  }

  State state() {
    return state;
  }

  /** Why it was last lost, until it is won again. */
  Optional<String> conflict() {
    return Optional.ofNullable(conflict);
  }

  /** Keeps the name for the review, and returns whether that has to wait for the outcome. */
  boolean join(Review review, Holding proposed) {
    reviews.add(review);
    if (claim == null) {
      probe(proposed);
      decisive = true;
    }
    return state == State.PROBING && (decisive || conflict != null);
  }

  void leave(Review review) {
    reviews.remove(review);
    settle();
  }

  void register(Name owner, Holding next) {
    if (state == State.SUPERSEDED
        && AdvertisedHost.receivedAt(next) > AdvertisedHost.receivedAt(holding)) {
      state = State.IDLE;
    }
    host = owner;
    holding = next;
    settle();
  }

  /** Does nothing if the name has gone to another host of the same device. */
  void unregister(Name owner) {
    if (owner.equals(host)) {
      host = null;
      settle();
    }
  }

  /** Brings the claim into line with who needs it. */
  void settle() {
    // An SRV must not send clients to the device that took its target's name.
    boolean speaks = host != null && (host.equals(holding.name()) || !link.isInConflict(host));
    if (speaks && state == State.IDLE) {
      probe(holding);
    }
    if (speaks && claim != null) {
      claim.publish(holding);
    } else if (host == null && reviews.isEmpty()) {
      stop();
      link.forget(holding.name());
    } else if (claim != null && reviews.isEmpty()) {
      stop();
    }
  }

  /** The link is no longer advertised on, and has no say in any review. */
  void close() {
    stop();
    List<Review> waiting = List.copyOf(reviews);
    reviews.clear();
    waiting.forEach(review -> review.release(this));
  }

  @Override
  public void won() {
    resolve(State.WON);
  }

  @Override
  public void superseded(InetAddress proxy) {
    claim = null;
    resolve(State.SUPERSEDED);
  }

  @Override
  public void lost(InetAddress holder) {
    claim = null;
    state = State.IDLE;
    String reason =
        "%s is in use on link %s by %s"
            .formatted(
                Names.text(holding.name()), link.responder.linkName(), Addresses.text(holder));
    if (host != null) {
      boolean news = conflict == null;
      state = State.LOST;
      conflict = reason;
      retry = link.clock.after(retryMillis, this::tryAgain);
      retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
      if (news) {
        link.conflictBegan(host, reason);
      }
    }
    List.copyOf(reviews).forEach(review -> review.veto(reason));
  }

  private void resolve(State outcome) {
    state = outcome;
    decisive = false;
    retryMillis = FIRST_RETRY_MILLIS;
    if (conflict != null) {
      conflict = null;
      link.settleHost(holding.name());
    }
    List.copyOf(reviews).forEach(review -> review.cleared(this));
  }

  private void tryAgain() {
    state = State.IDLE;
    settle();
  }

  private void probe(Holding proposed) {
    retry.cancel();
    state = State.PROBING;
    claim = link.responder.claim(proposed, this);
  }

  private void stop() {
    retry.cancel();
    state = State.IDLE;
    decisive = false;
    if (claim != null) {
      claim.cancel();
      claim = null;
    }
  }
}
