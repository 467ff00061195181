package org.lanspan.status.internal.http;

/** Thrown for a malformed or unsupported HTTP request. The message never repeats any of it. */
public final class BadRequestException extends Exception {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;

  BadRequestException(HttpStatus status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  public HttpStatus status() {
    return status;
  }
}
