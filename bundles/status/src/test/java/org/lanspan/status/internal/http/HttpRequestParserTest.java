package org.lanspan.status.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpRequestParserTest {
  private static final String WHY =
      """
      GET /why.json?name=Caf%C3%A9+%26+Bar&from=lan&name=2&flag HTTP/1.1\r
      hOST:\t[FD00::1]:8053 \r
      Accept: */*\r
      Content-Length: 0\r
      \r
      """;

  @Test
  void readsPathQueryAndHost() {
    Map<String, String> query = Map.of("name", "Café & Bar", "from", "lan", "flag", "");

    assertThat(outcome(WHY)).isEqualTo(new HttpRequest(false, "/why.json", query, "[fd00::1]"));
  }

  @Test
  void waitsForTheWholeHeadAndIgnoresWhatFollows() {
    for (int length = 0; length < WHY.length(); length++) {
      assertThat(outcome(WHY.substring(0, length))).isEqualTo("more");
    }
    assertThat(outcome(WHY + "POST")).isEqualTo(outcome(WHY));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HEAD / HTTP/1.0\nHost: GW.lan.\n\n",
        "\r\nHEAD / HTTP/1.1\r\nHost: gw.lan:\r\n\r\n",
        "HEAD http://gw.lan:80 HTTP/1.1\r\nHost: other\r\n\r\n"
      })
  void takesTheFormsThatAServerMust(String head) {
    assertThat(outcome(head)).isEqualTo(new HttpRequest(true, "/", Map.of(), "gw.lan"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n\n",
        "\r\n\r\n",
        "GET /\r\n\r\n",
        "GET  / HTTP/1.1\r\nHost: a\r\n\r\n",
        "GET * HTTP/1.1\r\nHost: a\r\n\r\n",
        "GET ?a HTTP/1.1\r\nHost: a\r\n\r\n",
        "GET /?a=%zz HTTP/1.1\r\nHost: a\r\n\r\n",
        "GET / HTTP/1.1\r\n\r\n",
        "GET / HTTP/1.1\r\nHost:\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\r\nHost: a\r\n\r\n",
        "GET / HTTP/1.1\r\nHost : a\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\r\n b\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\rX: b\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: localhost@a\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\r\nContent-Length: 5\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n",
        "\026\003\001"
      })
  void refusesWhatIsMalformedOrAmbiguous(String head) {
    assertThat(outcome(head)).isEqualTo(HttpStatus.BAD_REQUEST);
  }

  @Test
  void refusesOtherMethodsAndVersions() {
    assertThat(outcome("POST / HTTP/1.1\r\nHost: a\r\n\r\n"))
        .isEqualTo(HttpStatus.METHOD_NOT_ALLOWED);
    assertThat(outcome("PRI * HTTP/2.0\r\n\r\n")).isEqualTo(HttpStatus.VERSION_NOT_SUPPORTED);
  }

  @Test
  void headMayFillItsLimitAndNoMore() {
    String form = "GET / HTTP/1.1\nHost: a\nCookie: %s\n\n";
    String filling = "x".repeat(HttpRequestParser.MAX_HEAD_BYTES - form.length() + 2);

    assertThat(outcome(form.formatted(filling))).isInstanceOf(HttpRequest.class);
    assertThat(outcome(form.formatted(filling + "x"))).isEqualTo(HttpStatus.HEAD_TOO_LARGE);
  }

  @Test
  void damagedRequestIsReadOrRefusedAndNeverGivesAnOddHost() {
    Random random = new Random(9112);
    String troublesome = "\r\n\n :%?#/[]\0\377";
    Set<Object> refusals = new HashSet<>();
    for (int i = 0; i < 20_000; i++) {
      StringBuilder head = new StringBuilder(WHY);
      for (int edits = random.nextInt(4); edits >= 0; edits--) {
        int at = random.nextInt(head.length());
        char put = troublesome.charAt(random.nextInt(troublesome.length()));
        head.replace(at, at + random.nextInt(3), String.valueOf(put));
      }
      Object outcome = outcome(head.toString());
      if (outcome instanceof HttpRequest request) {
        assertThat(request.host()).matches("[-\\w.:\\[\\]]*");
        assertThat(request.path()).matches("/[!-~]*");
      } else {
        refusals.add(outcome);
      }
    }
    assertThat(refusals).contains("more", HttpStatus.BAD_REQUEST);
  }

  private static Object outcome(String head) {
    try {
      return HttpRequestParser.parse(head.getBytes(ISO_8859_1), head.length())
          .map(Object.class::cast)
          .orElse("more");
    } catch (BadRequestException e) {
      return e.status();
    }
  }
}
