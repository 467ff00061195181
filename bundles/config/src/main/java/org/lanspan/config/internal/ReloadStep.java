package org.lanspan.config.internal;

import java.util.Map;

/** One step of a reload: a write to Config Admin, or a wait for it to take effect. */
sealed interface ReloadStep {
  /** The values of a list option are a list of strings. */
  record Put(String pid, Map<String, Object> properties) implements ReloadStep {}

  record Delete(String pid) implements ReloadStep {}

  /** Waits until the components have what was written. */
  record AwaitDelivery() implements ReloadStep {}

  /** Makes the DNS server drop the clients and zones of the links that were deleted. */
  record ForgetDeparted() implements ReloadStep {}
}
