package org.lanspan.api.policy;

import java.net.InetAddress;
import java.util.Optional;

/**
 * Decides which address records are left out as unusable to a client (RFC 8766 §5.5.2). Any thread
 * may ask.
 */
@FunctionalInterface
public interface Suppression {
  Suppression LINK_LOCAL =
      (address, sameRealm) ->
          address.isLinkLocalAddress() ? Optional.of("link-local") : Optional.empty();

  /** The kind of address, such as {@code link-local}, if it is left out. */
  Optional<String> objection(InetAddress address, boolean sameRealm);
}
