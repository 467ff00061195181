package org.lanspan.status.internal.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** An HTTP response with a body in UTF-8. It never changes, so connections may share one. */
public final class HttpResponse {
  /** With Trusted Types the browser refuses to take any string as markup. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private final HttpStatus status;
  private final String type;
  private final byte[] body;

  public HttpResponse(HttpStatus status, String type, String body) {
    this.status = status;
    this.type = type;
    this.body = body.getBytes(UTF_8);
  }

  public static HttpResponse error(HttpStatus status, String reason) {
    return new HttpResponse(status, "text/plain", reason + "\n");
  }

  public static HttpResponse unavailable(String reason) {
    return error(HttpStatus.UNAVAILABLE, reason);
  }

  public HttpStatus status() {
    return status;
  }

  public ByteBuffer body() {
    return ByteBuffer.wrap(body).asReadOnlyBuffer();
  }

  /** It has no Date, since a router's clock may be wrong (RFC 9110 §6.6.1). */
  ByteBuffer head() {
    String head =
        String.join(
            "\r\n",
            "HTTP/1.1 " + status.line,
            "Content-Type: " + type + "; charset=utf-8",
            "Content-Length: " + body.length,
            "Content-Security-Policy: " + POLICY,
            "X-Content-Type-Options: nosniff",
            "Cross-Origin-Resource-Policy: same-origin",
            "Cache-Control: no-store",
            "Allow: GET, HEAD",
            "Connection: close",
            "\r\n");
    return ByteBuffer.wrap(head.getBytes(US_ASCII));
  }
}
