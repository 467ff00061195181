package org.lanspan.runtime.container;

import org.apache.felix.framework.Logger;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Sends the framework's errors, which are all that it logs by default, to slf4j. */
final class FelixLog extends Logger {
  @Override
  protected void doLog(int level, String message, @Nullable Throwable cause) {
    LoggerFactory.getLogger("felix").error(message, cause);
  }
}
