package org.lanspan.status.internal.http;

/** The HTTP status codes in use (RFC 9110 §15). */
public enum HttpStatus {
  OK("200 OK"),
  BAD_REQUEST("400 Bad Request"),
  FORBIDDEN("403 Forbidden"),
  NOT_FOUND("404 Not Found"),
  METHOD_NOT_ALLOWED("405 Method Not Allowed"),
  MISDIRECTED("421 Misdirected Request"),
  HEAD_TOO_LARGE("431 Request Header Fields Too Large"),
  UNAVAILABLE("503 Service Unavailable"),
  VERSION_NOT_SUPPORTED("505 HTTP Version Not Supported");

  final String line;

  HttpStatus(String line) {
    this.line = line;
  }
}
