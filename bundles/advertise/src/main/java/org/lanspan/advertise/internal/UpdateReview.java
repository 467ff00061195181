package org.lanspan.advertise.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.Verdict;

/**
 * Probes for the names of one SRP Update on every link, and tells the registrar whether any is in
 * use. The names stay claimed until the update is stored or dropped.
 */
final class UpdateReview {
  private final List<AdvertisedName> claimed = new ArrayList<>();
  private final Set<AdvertisedName> awaited = new HashSet<>();
  private final Consumer<Verdict> done;
  private final long receivedAt;
  private boolean decided;

  UpdateReview(long receivedAt, Consumer<Verdict> done) {
    this.receivedAt = receivedAt;
    this.done = done;
  }

  void add(AdvertisedName advertised, Holding proposed) {
    claimed.add(advertised);
    if (advertised.addReview(this, proposed)) {
      awaited.add(advertised);
    }
  }

  void acceptIfAllProbed() {
    if (awaited.isEmpty()) {
      decide(Verdict.ACCEPTED);
    }
  }

  void probeEnded(AdvertisedName advertised) {
    awaited.remove(advertised);
    acceptIfAllProbed();
  }

  /** The name's link is no longer advertised on. */
  void remove(AdvertisedName advertised) {
    claimed.remove(advertised);
    probeEnded(advertised);
  }

  void reject(String reason) {
    decide(new Verdict.Conflict(reason));
  }

  /** Whether the registration is the outcome of this update. */
  boolean ledTo(Registration registration) {
    return registration.receivedAt() >= receivedAt;
  }

  void end() {
    decided = true;
    List<AdvertisedName> names = List.copyOf(claimed);
    claimed.clear();
    names.forEach(advertised -> advertised.removeReview(this));
  }

  private void decide(Verdict verdict) {
    if (!decided) {
      decided = true;
      done.accept(verdict);
    }
  }
}
