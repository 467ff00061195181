package org.lanspan.api.health;

import java.util.List;
import org.lanspan.api.status.StatusItem;
import org.osgi.annotation.versioning.ProviderType;

/** Collects what {@code lanspan status} shows. A call blocks, so none is made on the loop. */
@ProviderType
public interface StatusReporter {
  /** The items of every status source and of the container, merged and in order. */
  List<StatusItem> items() throws InterruptedException;
}
