package org.lanspan.mdns.internal.link;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.service.CurrentService;

/**
 * Sends and receives mDNS packets on one link, and keeps the link's state while its OSGi service is
 * replaced.
 */
public final class LinkAttachment implements MulticastLink.Listener {
  /** How long a record, and with it the link, counts as used after a lookup. */
  public static final long USE_MILLIS = 600_000;

  private static final LinkState NO_SERVICE =
      new LinkState.Down("nothing provides this link: is the link or relay.client bundle running?");
  private static final int PLAIN_DNS_BYTES = 512;

  /** Is told of the link's packets and changes, whichever service provides the link. */
  public interface Listener {
    /** A new epoch means that packets may have been missed since the link was last up. */
    void stateChanged(LinkState before, LinkState after, boolean newEpoch);

    void received(InetSocketAddress source, byte[] message);
  }

  public final LinkHealth health;
  private final Scheduler clock;
  private final Listener listener;
  private final List<SendPermitRequest> permitRequests = new ArrayList<>(2);
  @Nullable RateLimiter limiter;
  private MulticastLink.@Nullable Attachment attachment;
  private LinkState state = NO_SERVICE;
  private @Nullable Long epoch;
  private Cancellable replacementTimer = Cancellable.DONE;
  private Cancellable idleTimer = Cancellable.DONE;
  private int holders;
  private long usedAt = Scheduler.NEVER;
  private boolean trafficNeeded;

  public LinkAttachment(Scheduler clock, Listener listener) {
    this.clock = clock;
    this.listener = listener;
    this.health = new LinkHealth(clock);
  }

  public void setLink(@Nullable MulticastLink link) {
    detach();
    if (link == null) {
      replacementTimer =
          clock.after(CurrentService.SUCCESSOR_MILLIS, () -> stateChanged(NO_SERVICE));
    } else {
      attachment = link.attach(this);
      attachment.needTraffic(trafficNeeded);
      stateChanged(link.state());
    }
    permitRequests.forEach(SendPermitRequest::update);
  }

  public void setLimiter(@Nullable RateLimiter next) {
    limiter = next;
    permitRequests.forEach(SendPermitRequest::withdraw);
    permitRequests.forEach(SendPermitRequest::update);
  }

  /** Gives a sender its turns at the rate limiter. {@code packets} names them in {@code status}. */
  public SendPermitRequest permitsFor(String packets, BooleanSupplier hasWork, Runnable send) {
    SendPermitRequest request = new SendPermitRequest(this, packets, hasWork, send);
    permitRequests.add(request);
    return request;
  }

  public void describe(StatusItem.Builder item) {
    health.describe(item);
    permitRequests.forEach(request -> request.describe(item));
  }

  public void close() {
    detach();
    setLimiter(null);
    idleTimer.cancel();
    trafficNeeded = true; // Late lookups then start no timer.
    state = NO_SERVICE;
  }

  public LinkState state() {
    return state;
  }

  /** None while the link is down. */
  public Set<Family> families() {
    return state instanceof LinkState.Up up ? up.families() : Set.of();
  }

  public boolean canSend() {
    return attachment != null && state instanceof LinkState.Up;
  }

  public int maxMessageBytes() {
    return state instanceof LinkState.Up up
        ? Math.max(up.maxMessageBytes(), PLAIN_DNS_BYTES)
        : PLAIN_DNS_BYTES;
  }

  public boolean isOnLink(InetAddress address) {
    return address.isLinkLocalAddress()
        || state.prefixes().stream().anyMatch(prefix -> prefix.contains(address));
  }

  /** A relayed link, on which we have no address, carries only multicast. */
  public boolean reachesByUnicast(InetAddress address) {
    return state instanceof LinkState.Up up && !up.addresses().isEmpty() && isOnLink(address);
  }

  public boolean isOwn(InetAddress address) {
    return state instanceof LinkState.Up up && up.addresses().contains(address);
  }

  public void sendQuery(Family family, byte[] message) {
    if (attachment != null) {
      health.querySent();
      attachment.multicast(family, message);
    }
  }

  public void sendResponse(Family family, byte[] message) {
    if (attachment != null) {
      health.responseSent();
      attachment.multicast(family, message);
    }
  }

  public void sendResponse(InetSocketAddress destination, byte[] message) {
    if (attachment != null) {
      health.responseSent();
      attachment.unicast(destination, message);
    }
  }

  /** Asks for the link's traffic until {@link #release}. */
  public void hold() {
    holders++;
    use();
  }

  public void release() {
    holders--;
    use();
  }

  /** Asks for the link's traffic for as long as a record counts as used. */
  public void use() {
    usedAt = clock.now();
    if (!trafficNeeded) {
      needTraffic(true);
      checkIdle();
    }
  }

  private void checkIdle() {
    long left = holders > 0 ? USE_MILLIS : usedAt + USE_MILLIS - clock.now();
    if (left > 0) {
      idleTimer = clock.after(left, this::checkIdle);
    } else {
      needTraffic(false);
    }
  }

  private void needTraffic(boolean needed) {
    trafficNeeded = needed;
    if (attachment != null) {
      attachment.needTraffic(needed);
    }
  }

  private void detach() {
    replacementTimer.cancel();
    if (attachment != null) {
      attachment.cancel();
      attachment = null;
    }
  }

  @Override
  public void received(InetSocketAddress source, byte[] message) {
    listener.received(source, message);
  }

  @Override
  public void stateChanged(LinkState next) {
    LinkState before = state;
    if (next.equals(before)) {
      return;
    }
    state = next;
    boolean newEpoch = false;
    if (next instanceof LinkState.Up up) {
      newEpoch = epoch == null || epoch != up.epoch();
      epoch = up.epoch();
    }
    listener.stateChanged(before, next, newEpoch);
  }
}
