package org.lanspan.mdns.internal.link;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.status.StatusItem;

/**
 * Asks the link's rate limiter for permission to send a packet, with at most one request waiting.
 */
public final class SendPermitRequest {
  private final LinkAttachment link;
  private final String packets;
  private final BooleanSupplier hasWork;
  private final Runnable send;
  private @Nullable Cancellable request;

  SendPermitRequest(LinkAttachment link, String packets, BooleanSupplier hasWork, Runnable send) {
    this.link = link;
    this.packets = packets;
    this.hasWork = hasWork;
    this.send = send;
  }

  /** Keeps one request open exactly while there is something to send and a link to send it on. */
  public void update() {
    if (!hasWork.getAsBoolean() || !link.canSend()) {
      withdraw();
    } else if (request == null && link.limiter != null) {
      request = link.limiter.request(this::granted);
    }
  }

  void describe(StatusItem.Builder item) {
    if (link.limiter == null && hasWork.getAsBoolean()) {
      item.problem(packets + " are waiting for the rate limiter: is the ratelimit bundle running?");
    }
  }

  private void granted() {
    request = null;
    send.run();
  }

  void withdraw() {
    if (request != null) {
      request.cancel();
      request = null;
    }
  }
}
