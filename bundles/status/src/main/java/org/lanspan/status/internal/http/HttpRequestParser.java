package org.lanspan.status.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses the request line and headers of an HTTP request (RFC 9112), strictly. It has no state and
 * does no I/O.
 */
public final class HttpRequestParser {
  public static final int MAX_HEAD_BYTES = 8192;

  private static final String TOKEN = "[-!#$%&'*+.^_`|~0-9A-Za-z]++";
  private static final Pattern REQUEST_LINE =
      Pattern.compile("(" + TOKEN + ") ([!-~]++) HTTP/([0-9])\\.[0-9]");
  private static final Pattern FIELD = Pattern.compile("(" + TOKEN + "):([\t -~\\x80-\\xff]*+)");
  private static final Pattern TARGET =
      Pattern.compile("(?:(?i:http)://([^/?#]++))?(/[^?#]*+)?(?:\\?([^#]*+))?");
  private static final Pattern AUTHORITY =
      Pattern.compile("(\\[[0-9A-Fa-f:.]++]|[-0-9A-Za-z_.]++)(?::[0-9]{0,5})?");

  private HttpRequestParser() {}

  /** The request at the start of the bytes, or empty while more of them are needed. */
  public static Optional<HttpRequest> parse(byte[] bytes, int length) throws BadRequestException {
    int end = endOfHead(bytes, Math.min(length, MAX_HEAD_BYTES));
    if (end >= 0) {
      return Optional.of(read(new String(bytes, 0, end, ISO_8859_1).split("\r?\n", -1)));
    } else if (length >= MAX_HEAD_BYTES) {
      throw new BadRequestException(HttpStatus.HEAD_TOO_LARGE, "The request is too long.");
    } else if (length > 0 && bytes[0] == 0x16) {
      throw bad("This port speaks HTTP, not HTTPS.");
    }
    return Optional.empty();
  }

  /** Where the empty line starts, or -1. A bare LF ends a line too (§2.2). */
  private static int endOfHead(byte[] bytes, int length) {
    for (int at = 1; at < length; at++) {
      int line = bytes[at - 1] == '\r' ? at - 1 : at;
      if (bytes[at] == '\n' && line > 0 && bytes[line - 1] == '\n') {
        return line;
      }
    }
    return -1;
  }

  private static HttpRequest read(String[] lines) throws BadRequestException {
    int first = lines[0].isEmpty() ? 1 : 0;
    Matcher start = match(REQUEST_LINE, lines[first], "The request line is malformed.");
    if (!start.group(3).equals("1")) {
      throw new BadRequestException(
          HttpStatus.VERSION_NOT_SUPPORTED, "This server speaks HTTP/1.1.");
    }
    boolean headOnly = start.group(1).equals("HEAD");
    if (!headOnly && !start.group(1).equals("GET")) {
      throw new BadRequestException(HttpStatus.METHOD_NOT_ALLOWED, "This page is read-only.");
    }
    String named = hostField(List.of(lines).subList(first + 1, lines.length - 1));
    Matcher target = match(TARGET, start.group(2), "The target is malformed.");
    if (target.group(1) == null && target.group(2) == null) {
      throw bad("The target is malformed.");
    }
    return new HttpRequest(
        headOnly,
        target.group(2) == null ? "/" : target.group(2),
        target.group(3) == null ? Map.of() : query(target.group(3)),
        host(target.group(1) == null ? named : target.group(1)));
  }

  /** Checks every field, and gives the only one that is used. */
  private static String hostField(List<String> fields) throws BadRequestException {
    List<String> hosts = new ArrayList<>();
    for (String line : fields) {
      Matcher field = match(FIELD, line, "A header is malformed.");
      String name = field.group(1).toLowerCase(Locale.ROOT);
      String value = field.group(2).strip();
      if (name.equals("host")) {
        hosts.add(value);
      } else if (name.equals("transfer-encoding")
          || (name.equals("content-length") && !value.equals("0"))) {
        throw bad("A request must have no body.");
      }
    }
    if (hosts.size() != 1) {
      throw bad("A request needs exactly one Host header.");
    }
    return hosts.get(0);
  }

  private static String host(String authority) throws BadRequestException {
    String host = match(AUTHORITY, authority, "The host is malformed.").group(1);
    return (host.endsWith(".") ? host.substring(0, host.length() - 1) : host)
        .toLowerCase(Locale.ROOT);
  }

  private static Map<String, String> query(String text) throws BadRequestException {
    Map<String, String> query = new HashMap<>();
    try {
      for (String pair : text.split("&", -1)) {
        String[] parts = pair.split("=", 2);
        String value = parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "";
        query.putIfAbsent(URLDecoder.decode(parts[0], UTF_8), value);
      }
    } catch (IllegalArgumentException e) {
      throw bad("The query has a malformed escape.");
    }
    return query;
  }

  private static Matcher match(Pattern form, String text, String otherwise)
      throws BadRequestException {
    Matcher matcher = form.matcher(text);
    if (!matcher.matches()) {
      throw bad(otherwise);
    }
    return matcher;
  }

  private static BadRequestException bad(String reason) {
    return new BadRequestException(HttpStatus.BAD_REQUEST, reason);
  }
}
