package org.lanspan.config.internal;

import java.util.Map;

/** One step of a {@link ReloadPlan}. */
sealed interface ReloadStep {
  /** The values of a list option are a list of strings. */
  record Put(String pid, Map<String, Object> properties) implements ReloadStep {}

  record Delete(String pid) implements ReloadStep {}

  /** Waits until components have what was written, and then this much longer. */
  record AwaitDelivery(long lingerMillis) implements ReloadStep {}
}
