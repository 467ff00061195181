package org.lanspan.api.link;

import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Limits the rate of mDNS query packets on one link (RFC 8766 §9.3), for both address families and
 * every sender together. A sender that has no limiter waits for one.
 */
@ProviderType
public interface RateLimiter extends LinkService {
  /**
   * Calls {@code send} once, never inside this call, when one packet may go out. Requests are
   * granted in order, so senders that each keep one request open take turns. Build the packet in
   * the callback: it then holds everything that came up during the wait. Requests that are open
   * when the service goes away are never granted.
   */
  Cancellable request(Runnable send);
}
