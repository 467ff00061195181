package org.lanspan.common.limit;

import org.osgi.annotation.versioning.ProviderType;

/**
 * Tells whether the heap, which all bundles' limits together exceed, is nearly full. Whatever grows
 * with network traffic asks first, and if so grows no further than a small floor.
 */
@ProviderType
public interface MemoryBudget {
  /** Whether the heap is nearly full. Call it on the event loop. */
  boolean isShort();
}
