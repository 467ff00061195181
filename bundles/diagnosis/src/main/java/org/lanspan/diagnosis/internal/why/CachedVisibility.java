package org.lanspan.diagnosis.internal.why;

import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;

/**
 * Remembers the last decision of a {@link Visibility}, since most clients in the status page's
 * table share one.
 */
final class CachedVisibility {
  final Visibility visibility;

  private @Nullable ServiceInstance decided;
  private Decision decision = new Decision.NoRule();

  CachedVisibility(Visibility visibility) {
    this.visibility = visibility;
  }

  Decision decide(ServiceInstance service) {
    if (!service.equals(decided)) {
      decided = service;
      decision = visibility.decide(service);
    }
    return decision;
  }
}
