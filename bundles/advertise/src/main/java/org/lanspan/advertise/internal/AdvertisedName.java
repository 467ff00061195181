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

/**
 * Probes for, announces and defends one name of an SRP registration on one link. It holds the name
 * while a registration or an update under review needs it.
 */
final class AdvertisedName implements Claim.Listener {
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
  private final List<UpdateReview> reviews = new ArrayList<>(0);
  private Holding holding;
  private State state = State.IDLE;
  private @Nullable Claim claim;

  /** Whether the probe under way was started by an update, and not by a restart or a retry. */
  private boolean probingForUpdate;

  /** The host whose registration has this name. */
  private @Nullable Name host;

  private @Nullable String conflict;
  private Cancellable retry = Cancellable.DONE;
  private long retryMillis = FIRST_RETRY_MILLIS;

  AdvertisedName(LinkAdvertiser link, Holding holding) {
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
  boolean addReview(UpdateReview review, Holding proposed) {
    reviews.add(review);
    if (claim == null) {
      probe(proposed);
      probingForUpdate = true;
    }
    return state == State.PROBING && (probingForUpdate || conflict != null);
  }

  void removeReview(UpdateReview review) {
    reviews.remove(review);
    updateClaim();
  }

  void register(Name owner, Holding next) {
    if (state == State.SUPERSEDED
        && AdvertisedHost.receivedAt(next) > AdvertisedHost.receivedAt(holding)) {
      state = State.IDLE;
    }
    host = owner;
    holding = next;
    updateClaim();
  }

  /** Does nothing if the name has gone to another host of the same device. */
  void unregister(Name owner) {
    if (owner.equals(host)) {
      host = null;
      updateClaim();
    }
  }

  /** Starts, updates or ends the claim, as the registration and the reviews now require. */
  void updateClaim() {
    // An SRV must not send clients to the device that took its target's name.
    boolean publishes = host != null && (host.equals(holding.name()) || !link.isInConflict(host));
    if (publishes && state == State.IDLE) {
      probe(holding);
    }
    if (publishes && claim != null) {
      claim.publish(holding);
    } else if (host == null && reviews.isEmpty()) {
      stop();
      link.forget(holding.name());
    } else if (claim != null && reviews.isEmpty()) {
      stop();
    }
  }

  /** The link is no longer advertised on, so no review waits for it. */
  void close() {
    stop();
    List<UpdateReview> waiting = List.copyOf(reviews);
    reviews.clear();
    waiting.forEach(review -> review.remove(this));
  }

  @Override
  public void won() {
    endProbe(State.WON);
  }

  @Override
  public void superseded(InetAddress proxy) {
    claim = null;
    endProbe(State.SUPERSEDED);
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
      boolean first = conflict == null;
      state = State.LOST;
      conflict = reason;
      retry = link.clock.after(retryMillis, this::tryAgain);
      retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
      if (first) {
        link.conflictBegan(host, reason);
      }
    }
    List.copyOf(reviews).forEach(review -> review.reject(reason));
  }

  private void endProbe(State outcome) {
    state = outcome;
    probingForUpdate = false;
    retryMillis = FIRST_RETRY_MILLIS;
    if (conflict != null) {
      conflict = null;
      link.updateServiceClaims(holding.name());
    }
    List.copyOf(reviews).forEach(review -> review.probeEnded(this));
  }

  private void tryAgain() {
    state = State.IDLE;
    updateClaim();
  }

  private void probe(Holding proposed) {
    retry.cancel();
    state = State.PROBING;
    claim = link.responder.claim(proposed, this);
  }

  private void stop() {
    retry.cancel();
    state = State.IDLE;
    probingForUpdate = false;
    if (claim != null) {
      claim.cancel();
      claim = null;
    }
  }
}
