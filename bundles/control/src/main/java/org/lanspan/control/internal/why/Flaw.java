package org.lanspan.control.internal.why;

import java.util.Optional;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.ServiceInstance;

/**
 * What keeps a service from a client although a rule shows it.
 *
 * @param elsewhere whether its addresses say that its host is on another link
 */
record Flaw(Cause cause, String reason, boolean elsewhere) {
  static Optional<Flaw> of(ServiceInstance service, Decision decision) {
    if (service.srv().isEmpty()) {
      return of(Cause.UNRESOLVED, "its device does not tell its host and port");
    } else if (!Source.isListed(service)) {
      return of(Cause.NOT_LISTED, "its device has withdrawn it from browsing");
    } else if (decision instanceof Decision.Unresolved unresolved) {
      return of(Cause.UNRESOLVED, unresolved.reason());
    } else if (decision instanceof Decision.Unusable unusable) {
      return Optional.of(
          new Flaw(Cause.UNUSABLE_ADDRESSES, unusable.reason(), unusable.elsewhere()));
    }
    return Optional.empty();
  }

  private static Optional<Flaw> of(Cause cause, String reason) {
    return Optional.of(new Flaw(cause, reason, false));
  }
}
