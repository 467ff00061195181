package org.lanspan.runtime;

/** The command line is wrong. The message says how. */
final class UsageException extends Exception {
  UsageException(String message) {
    super(message);
  }
}
