package org.lanspan.api.health;

import java.time.Duration;
import java.util.function.Predicate;
import org.osgi.annotation.versioning.ProviderType;

/** Collects what {@code lanspan status} shows. A call blocks, so none is made on the loop. */
@ProviderType
public interface StatusReporter {
  /** The items of every status source and of the container, merged and in order. */
  StatusReport report() throws InterruptedException;

  /** Gives the first report that meets the condition, or the last one when the time is up. */
  StatusReport await(Predicate<StatusReport> condition, Duration timeout)
      throws InterruptedException;
}
