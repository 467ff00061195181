package org.lanspan.api.srp;

/**
 * A {@link RegistrationProxy}'s decision to accept or reject an SRP update. A reason is shown to
 * the operator.
 */
public sealed interface Verdict {
  Verdict ACCEPTED = new Accepted();

  /** No objection. */
  record Accepted() implements Verdict {}

  /** Another device holds one of the names: YXDOMAIN, upon which the client renames. */
  record Conflict(String reason) implements Verdict {}

  /** The update asks for what is not allowed: REFUSED. */
  record Refused(String reason) implements Verdict {}

  /** It cannot be done now: SERVFAIL, upon which the client tries again. */
  record Failed(String reason) implements Verdict {}
}
