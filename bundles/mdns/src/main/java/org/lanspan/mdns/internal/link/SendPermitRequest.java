package org.lanspan.mdns.internal.link;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;

/** Asks the link's rate limiter for leave to send a packet, with at most one request waiting. */
public final class SendPermitRequest {
  private final LinkAttachment port;
  private final BooleanSupplier hasWork;
  private final Runnable send;
  private @Nullable RateLimiter limiter;
  private @Nullable Cancellable request;

  public SendPermitRequest(LinkAttachment port, BooleanSupplier hasWork, Runnable send) {
    this.port = port;
    this.hasWork = hasWork;
    this.send = send;
  }

  public void setLimiter(@Nullable RateLimiter next) {
    withdraw();
    limiter = next;
    update();
  }

  /** Keeps one request open exactly while there is something to send and a link to send it on. */
  public void update() {
    if (!hasWork.getAsBoolean() || !port.canSend()) {
      withdraw();
    } else if (request == null && limiter != null) {
      request = limiter.request(this::granted);
    }
  }

  public boolean lacksLimiter() {
    return limiter == null && hasWork.getAsBoolean();
  }

  private void granted() {
    request = null;
    send.run();
  }

  private void withdraw() {
    if (request != null) {
      request.cancel();
      request = null;
    }
  }
}
