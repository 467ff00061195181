package org.lanspan.status.internal.http;

/** A request that is refused for its form. The message never repeats any of it. */
public final class BadRequest extends Exception {
  private static final long serialVersionUID = 1;

  private final Status status;

  BadRequest(Status status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  public Status status() {
    return status;
  }
}
