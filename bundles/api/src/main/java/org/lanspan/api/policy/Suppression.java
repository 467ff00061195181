package org.lanspan.api.policy;

import java.net.InetAddress;
import java.util.Optional;

/** Which of its hosts' addresses a source leaves out (RFC 8766 §5.5.2). Any thread may ask. */
@FunctionalInterface
public interface Suppression {
  Suppression LINK_LOCAL =
      (address, sameRealm) ->
          address.isLinkLocalAddress() ? Optional.of("link-local") : Optional.empty();

  /** The kind of address, such as {@code link-local}, if it is left out. */
  Optional<String> objection(InetAddress address, boolean sameRealm);
}
