package org.lanspan.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.config.syntax.FileProblem;
import org.lanspan.config.syntax.FileProblems;
import org.lanspan.config.syntax.UciSection;

/** Each mistake gives one error, with its line, cause and mend. A semicolon here ends a line. */
class ErrorMessagesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          config lnk a | 1: unknown section 'lnk'; did you mean 'link'?
          config zzzzzzzz | 1: unknown section 'zzzzzzzz'; use one of: dns, link
          confg link a;option interface e | 1: a line cannot start with 'confg'; did you mean 'config'?
          config | 1: 'config' needs a name after it
          option domain x | 1: 'option' comes before any section
          config dns;domain x | 2: a line cannot start with 'domain'
          config dns;option domain=x | 2: '=' is not used here
          config dns;option domain = x | 2: '=' is not used here
          config dns;option domain | 2: 'domain' has no value
          config dns;option domain 'x | 2: the quote is not closed
          config dns;option domain ‘x’ | 2: ‘ is not a plain quote
          config dns;config dns | 2: dns is already on line 1; merge them
          config link a;option interfce e | 2: unknown option 'interfce'; did you mean 'interface'?
          config link a;option interface e;list listen x | 3: unknown option 'listen'; it belongs in 'config dns'
          config link a | 1: 'interface' is missing
          config link a-b;option interface e | 1: a section's name has only letters, digits and '_'; use 'a_b'
          config link a;option interface e;option zone My Home.lan | 3: too many words; if they are one value, quote it: 'My Home.lan'
          config link a;option interface e;option interface f | 3: 'interface' is already set on line 2; keep one
          config link a;list interface e | 2: 'interface' takes one value
          config dns;option allow ::1;option allow ::2 | 3: 'allow' is already set on line 2; write 'list'
          """)
  void inTheSyntax(String lines, String error) {
    assertOneError(lines, error);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          config dns;list listen 10.0.0.1 | 2: listen: '10.0.0.1' is not an address and port
          config dns;list listen fd00::1:53 | 2: listen: 'fd00::1:53' is not an address and port
          config dns;list listen gateway:53 | 2: listen: 'gateway' is not an IP address
          config dns;list listen 10.0.0.1:65536 | 2: listen: port 65536 is not between 1 and 65535
          config dns;list listen 224.0.0.251:53 | 2: listen: '224.0.0.251:53' is a multicast address
          config dns;list allow 10.0.0.0/33 | 2: allow: prefix length 33 is not 0 to 32
          config dns;option domain . | 2: domain: '.' is the root of the DNS
          config dns;option domain a..b | 2: domain: 'a..b' is not a DNS name
          config dns;option domain Local | 2: domain: 'Local' is in .local
          config dns;option contact a.b@c.org | 2: contact: 'a.b@c.org' must be written as a DNS name: 'a\\.b.c.org'
          config link a;option interface a/b | 2: interface: 'a/b' is not an interface name
          config link a;option interface e;option medium wifii | 3: medium: 'wifii' is not allowed; did you mean 'wifi'?
          config link a;option interface e;option rate 0 | 3: rate: '0' is not allowed; use a whole number from 1 to 10000
          config link a;option interface e;option rate 1,000 | 3: rate: '1,000' is not allowed
          config link a;option interface e;option rate 99999999999999999999 | 3: rate: '99999999999999999999' is not allowed
          config link a;option interface e;option gather_ms 200ms | 3: gather_ms: '200ms' is not allowed
          config link a;option interface e;option announce_domains 2 | 3: announce_domains: '2' is neither on nor off
          config link a;option interface e;option host_zone 'a b.lan' | 3: host_zone: 'a b.lan' is not a host name
          """)
  void inAValue(String lines, String error) {
    assertOneError(lines, error);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          config link a;option interface e;config link a;option interface f | 3: link 'a' is already on line 1
          config link a;option interface e;config link b;option interface e | 4: interface: 'e' already belongs to link 'a' on line 1
          config link a;option interface e;config link A;option interface f | 3: zone: 'A.home.arpa' is already a zone of link 'a'
          config link a;option interface e;config link b;option interface f;option zone a.home.arpa. | 5: zone: 'a.home.arpa' is already a zone of link 'a'
          config link a;option interface e;option zone x.local | 3: zone: 'x.local' is in .local
          config link a;option interface e;option zone home.arpa | 3: zone: 'home.arpa' holds this server's name 'lanspan.home.arpa'
          config link a;option interface e;list fellow gw.a.home.arpa | 3: fellow: 'gw.a.home.arpa' is inside a zone of link 'a'
          config link srp;option interface e | 1: a link cannot be named 'srp'
          config link lan;option interface e;list visible_to lann | 3: visible_to: there is no link 'lann'; did you mean 'lan'?
          config link lan;option interface e;list visible_to 10.0.0/8 | 3: visible_to: '10.0.0' is not an IP address
          config link lan;option interface e;config share s;option from lan | 3: 'to' is missing
          config link lan;option interface e;config share s;option from srp;list to lan | 4: from: there is no link 'srp'
          config link lan;option interface e;config share s;option from lan;list to lan | 5: to: 'lan' is the link that the services are on
          config link lan;option interface e;config share s;option from lan;list to ::1;list type ipp | 6: type: 'ipp' is not a service type; write it like '_ipp._tcp'
          config srp;list advertise lan | 2: advertise: there is no link 'lan'; add a 'config link'
          config srp;list reserved www.lan | 2: reserved: 'www.lan' has several labels
          config srp;option min_ttl 9;option max_ttl 8 | 3: max_ttl is less than min_ttl
          config srp;option zone a.local | 2: zone: 'a.local' is in .local
          config link a;option interface e;option zone srp.lan;config srp;config dns;option domain lan | 4: zone: 'srp.lan' is already a zone of link 'a'
          config dns;list listen_tls 127.0.0.1:5300 | 2: listen_tls: 127.0.0.1:5300 is in listen too
          """)
  void betweenSections(String lines, String error) {
    assertOneError(lines, error);
  }

  @Test
  void aNameTooLongForItsDefaultZone() {
    assertOneError(
        "config link " + "a".repeat(64) + ";option interface e", "1: the name is too long");
  }

  @Test
  void allAreReportedInTheOrderOfTheirLines() {
    assertThat(
            SampleFiles.of("config dns\r\noption x 1\r\n\r\noption domain 'a\r\nfoo\r\n")
                .problems())
        .extracting(FileProblem::line)
        .containsExactly(2, 4, 5);
  }

  @Test
  void controlCharactersDoNotReachTheTerminal() {
    assertOneError("config dns;option a\033[2J 1", "2: unknown option 'a\\027[2J'");
  }

  @Test
  void aFloodOfErrorsIsCutShort() {
    assertThat(SampleFiles.of("nonsense\n".repeat(FileProblems.MAX)).errors())
        .hasSize(50)
        .allMatch(error -> error.contains("nonsense"));
    assertThat(SampleFiles.of("nonsense\n".repeat(10 * FileProblems.MAX)).errors())
        .hasSize(51)
        .endsWith("f: there are more errors; mend these first");
  }

  @Test
  void aFileWithTooManySectionsOrWordsIsRejected() {
    assertOneError("config dns;".repeat(10 * UciSection.MAX_SECTIONS), " more than 1024 sections");
    assertOneError("config dns;" + "l allow ::;".repeat(20_000), " more than 30000 words");
    assertOneError(
        "config dns;list allow '" + ":: ".repeat(80_000) + "'", " more than 30000 words");
  }

  @Test
  void anEndlessWordIsQuotedInPartAndKeepsItsMend() {
    String word = "x".repeat(100_000);

    assertThat(
            SampleFiles.of(
                    "config link %s;o interface a;l visible_to %sy;o rate %s"
                        .formatted(word, word, word.substring(50_000)))
                .errors())
        .hasSize(3)
        .allMatch(error -> error.length() < 700)
        .anyMatch(error -> error.endsWith("use a whole number from 1 to 10000"));
  }

  @Test
  void theStatusPageCannotShareAPortWithTheDnsServer() {
    assertOneError(
        "config status;list listen 127.0.0.1:5300",
        "2: listen: 127.0.0.1:5300 is the DNS server's");
    assertOneError(
        "config dns;list listen_tls [::1]:853;config status;list listen [::1]:853",
        "4: listen: [::1]:853 is");
  }

  private static void assertOneError(String lines, String error) {
    assertThat(SampleFiles.of(lines.replace(';', '\n')).errors())
        .singleElement()
        .asString()
        .startsWith("f:" + error);
  }
}
