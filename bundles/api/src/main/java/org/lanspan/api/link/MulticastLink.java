package org.lanspan.api.link;

import java.net.InetSocketAddress;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Family;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Sends and receives one link's Multicast DNS packets, in both address families. Whatever registers
 * this service is a link: its users cannot tell a local interface from a relayed one.
 */
@ProviderType
public interface MulticastLink extends LinkService {
  int PORT = 5353;

  LinkState state();

  /** Starts reporting to the listener. The present state is not reported: ask {@link #state}. */
  Attachment attach(Listener listener);

  /**
   * When a query last went out through any attachment, or {@code Scheduler.NEVER}. It lets a rate
   * limiter that replaces another keep the limit.
   */
  long lastQueryAt();

  /** Receives a link's packets and changes of state. */
  interface Listener {
    void stateChanged(LinkState state);

    /**
     * A packet from the link or from another attachment, never this attachment's own. The message
     * is shared between listeners and must not be changed.
     */
    default void received(InetSocketAddress source, byte[] message) {}
  }

  /** One user's handle for sending on a link. What is sent while the link is down is dropped. */
  @ProviderType
  interface Attachment extends Cancellable {
    /** Sends to the mDNS group. A query must first be granted by the {@link RateLimiter}. */
    void multicast(Family family, byte[] message);

    /** Sends to one host on the link (RFC 6762 §6.7), if this kind of link can. */
    void unicast(InetSocketAddress destination, byte[] message);

    /**
     * Says whether this user depends on hearing the link; at first it does not. A link whose
     * traffic is costly to carry may stop while nobody does, and then starts a new epoch.
     */
    void needTraffic(boolean needed);
  }
}
