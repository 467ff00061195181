package org.lanspan.diagnosis.internal.why;

import java.util.Optional;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.ServiceInstance;

/**
 * The reason that a client cannot use a service although a rule shows it, such as a missing SRV or
 * unusable addresses.
 *
 * @param elsewhere whether its addresses say that its host is on another link
 */
record ServiceDefect(VisibilityCause cause, String reason, boolean elsewhere) {
  static Optional<ServiceDefect> of(ServiceInstance service, Decision decision) {
    if (service.srv().isEmpty()) {
      return of(VisibilityCause.UNRESOLVED, "its device does not tell its host and port");
    } else if (!CatalogSnapshot.isListed(service)) {
      return of(VisibilityCause.NOT_LISTED, "its device has withdrawn it from browsing");
    } else if (decision instanceof Decision.Unresolved unresolved) {
      return of(VisibilityCause.UNRESOLVED, unresolved.reason());
    } else if (decision instanceof Decision.Unusable unusable) {
      return Optional.of(
          new ServiceDefect(
              VisibilityCause.UNUSABLE_ADDRESSES, unusable.reason(), unusable.elsewhere()));
    }
    return Optional.empty();
  }

  private static Optional<ServiceDefect> of(VisibilityCause cause, String reason) {
    return Optional.of(new ServiceDefect(cause, reason, false));
  }
}
