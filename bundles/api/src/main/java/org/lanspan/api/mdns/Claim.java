package org.lanspan.api.mdns;

import java.net.InetAddress;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The handle by which a caller publishes records under a unique name that a {@link Responder}
 * probes for and defends (RFC 6762 §8, §9). Cancelling says goodbye to what was published.
 */
@ProviderType
public interface Claim extends Cancellable {
  /**
   * Announces and answers for the holding as soon as the name is won, in place of the one before.
   * Only what differs is announced, and the name is not probed again. Does nothing once the claim
   * has ended.
   *
   * @throws IllegalArgumentException if the holding has another name
   */
  void publish(Holding holding);

  /** Is told the outcome of probing and of later conflicts. A claim never picks another name. */
  interface Listener {
    /** Nobody else holds the name. Called again whenever it had to be probed anew. */
    void won();

    /** Another host holds the name. The claim has ended, with no goodbye. */
    void lost(InetAddress holder);

    /** Another proxy has newer data of the same {@link Origin}. It has ended, with no goodbye. */
    void superseded(InetAddress proxy);
  }
}
