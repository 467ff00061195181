package org.lanspan.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.lanspan.status.internal.http.BadRequestException;
import org.lanspan.status.internal.http.HttpRequest;
import org.lanspan.status.internal.http.HttpRequestParser;

/**
 * Fuzzes the status page's HTTP request parser. The verdict does not depend on how the bytes
 * arrive, and an accepted request is plain.
 */
final class HttpTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    return SeedSamples.texts(
        "GET /why?name=a%20b&client=::1 HTTP/1.1\r\nHost: gw.lan:8053\r\nContent-Length: 0\r\n\r\n",
        "\r\nHEAD http://[::1]:80/metrics HTTP/1.0\nhost: x.\n\n");
  }

  @Override
  public boolean run(byte[] input) {
    Optional<?> whole = verdict(input, input.length);
    Optional<?> early = verdict(input, input.length * 3 / 4);
    assertEquals(early, verdict(Arrays.copyOf(input, input.length * 3 / 4), input.length * 3 / 4));
    if (early.isPresent() && input[0] != 0x16) { // TLS is refused early, in other words
      assertEquals(early, whole);
    }
    if (whole.orElse(null) instanceof HttpRequest request) {
      assertTrue(request.path().matches("/[!-~]*"), request.path());
      assertTrue(request.host().matches("[-0-9a-z_.]*|\\[[0-9a-f:.]+]"), request.host());
      return true;
    }
    return false;
  }

  private static Optional<?> verdict(byte[] input, int length) {
    try {
      return HttpRequestParser.parse(input, length);
    } catch (BadRequestException refusal) {
      return Optional.of(refusal.status() + " " + refusal.getMessage());
    }
  }
}
