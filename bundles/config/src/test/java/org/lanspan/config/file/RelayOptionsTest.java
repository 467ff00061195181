package org.lanspan.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A semicolon ends a line, CRT is a certificate's path, and FAR three lines that name a relay. */
class RelayOptionsTest {
  private static final Path CERTIFICATE = Path.of("src/test/resources/peer.crt").toAbsolutePath();

  @Test
  void aCertificateIsPassedOnAsItsTextSoThatAReloadSeesANewOne() throws IOException {
    assertThat(SampleFiles.configurations(read("config link a;FAR")))
        .containsEntry(
            "org.lanspan.link~a",
            Map.of(
                "relay",
                "10.0.0.2:1917",
                "id",
                3,
                "relay_certificate",
                Files.readString(CERTIFICATE)));
  }

  @Test
  void oneIdMayNameALocalLinkAndOneOnEachRelay() {
    ConfigFile settings =
        read(
            "config link a;FAR;option unicast_replies 0;config link b;option interface e;option id 3;"
                + "config link c;option relay 10.0.0.3:1917;option id 3;option relay_name c.lan;"
                + "config relay;list listen 10.0.0.1:1917;"
                + "config relay_client m;option certificate CRT;list address ::1;list link b");

    assertThat(SampleFiles.configurations(settings))
        .containsKeys("org.lanspan.relay", "org.lanspan.relay_client~m", "org.lanspan.link~c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          config relay | 1: 'listen' is missing; add: list listen
          config link a;FAR;option interface e | 2: relay: a link has an interface or a relay; keep one
          config link a;option relay 10.0.0.2:1917 | 2: relay: needs the id
          config link a;option relay 10.0.0.2:1917;option id 1 | 2: relay: needs the relay's certificate
          config link a;FAR;option relay_name a.lan | 5: relay_name: is not checked when 'relay_certificate' pins
          config link a;FAR;option unicast_replies 1 | 5: unicast_replies: has no effect behind a relay
          config link a;FAR;option relay_ca CRT | 5: relay_ca: needs the name
          config link a;option interface e;option relay_certificate CRT | 3: relay_certificate: is for a link that has a 'relay'
          config link a;FAR;config link b;FAR | 7: id: '3' already belongs to link 'a' on line 1
          config link a;option interface e;option id 1;config link b;option interface f;option id 1 | 6: id: '1' already belongs to link 'a'
          config link a;FAR;config link b;option relay 10.0.0.2:1917;option id 4;option relay_name a.lan | 6: relay: is recognised in another way by link 'a'
          config relay_client m;option certificate CRT;list link a;config link a;option interface e;option id 1 | 1: 'address' is missing
          config relay_client m;option certificate absent.crt | 2: certificate: 'absent.crt' is not a readable file
          config relay_client m;option certificate CRT;list address ::1;list link a | 4: link: 'a' is not a link here
          config link a;option interface e;config relay_client m;option certificate CRT;list address ::1;list link a | 6: link: 'a' has no id
          config link a;FAR;config relay_client m;option certificate CRT;list address ::1;list link a | 8: link: 'a' is itself behind a relay
          """)
  void eachMistakeGivesOneError(String lines, String error) {
    assertThat(read(lines).errors()).singleElement().asString().startsWith("f:" + error);
  }

  @Test
  void aFileWithoutACertificateIsAnErrorOnItsLine() {
    String pom = Path.of("pom.xml").toAbsolutePath().toString();

    assertThat(read("config relay_client m;option certificate '" + pom + "'").errors())
        .containsExactly("f:2: certificate: " + pom + " holds no certificate");
  }

  private static ConfigFile read(String lines) {
    return SampleFiles.of(
        lines
            .replace("FAR", "option relay 10.0.0.2:1917;option id 3;option relay_certificate CRT")
            .replace(';', '\n')
            .replace("CRT", "'" + CERTIFICATE + "'"));
  }
}
