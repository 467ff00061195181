package org.lanspan.update.internal;

/**
 * Thrown when a {@code bundle} command is refused before anything has changed. The message is for
 * the operator.
 */
final class UpdateRefusedException extends Exception {
  UpdateRefusedException(String reason) {
    super(reason);
  }
}
