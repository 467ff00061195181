package org.lanspan.common.limit;

import org.osgi.annotation.versioning.ProviderType;

/**
 * The heap as one budget for all bundles, whose limits together exceed it. Whatever grows with
 * network traffic asks first, and while memory is short grows no further than a small floor.
 */
@ProviderType
public interface MemoryBudget {
  /** Whether the heap is nearly full. Call it on the event loop. */
  boolean isShort();
}
