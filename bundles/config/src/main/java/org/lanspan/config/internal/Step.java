package org.lanspan.config.internal;

import java.util.Map;

/** One step of a {@link Transition}. */
sealed interface Step {
  /** The values of a list option are a list of strings. */
  record Put(String pid, Map<String, Object> properties) implements Step {}

  record Delete(String pid) implements Step {}

  /** Waits until components have what was written, and then this much longer. */
  record Settle(long lingerMillis) implements Step {}
}
