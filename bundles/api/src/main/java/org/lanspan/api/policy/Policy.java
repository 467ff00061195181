package org.lanspan.api.policy;

import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The service that reports the visibility {@link Rules} in force, and each change of them. Its
 * users hold on to the last ones while this service is replaced.
 */
@ProviderType
public interface Policy {
  /** Gives the rules inside this call, and again at each change until cancelled. */
  Cancellable follow(Consumer<Rules> follower);
}
