package org.lanspan.update.internal;

/** A command is not carried out, and nothing has changed. The message is for the operator. */
final class Refusal extends Exception {
  Refusal(String reason) {
    super(reason);
  }
}
