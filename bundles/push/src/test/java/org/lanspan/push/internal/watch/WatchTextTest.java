package org.lanspan.push.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.push.internal.watch.WatchOptions.HostAndPort;
import org.lanspan.testkit.ZoneText;

/** What the operator types and reads. */
class WatchTextTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.1, 192.0.2.1, 853",
    "192.0.2.1:8853, 192.0.2.1, 8853",
    "fd00::1, fd00::1, 853",
    "[fd00::1], fd00::1, 853",
    "[fd00::1]:1, fd00::1, 1",
    "gw.home.arpa:8853, gw.home.arpa, 8853"
  })
  void readsAServerWithOrWithoutAPort(String text, String host, int port) {
    assertThat(HostAndPort.parse(text, 853)).isEqualTo(new HostAndPort(host, port));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ":853", "gw:", "gw:0", "gw:65536", "300.1.1.1", "a..b", "[fd00:::1]"})
  void refusesWhatIsNoServer(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> HostAndPort.parse(text, 853));
  }

  @Test
  void showsUtf8AndEscapesControls() {
    assertThat(line("_a._tcp.lan. 9 PTR Caf\\195\\169\\027[2J\\.x._a._tcp.lan.", false))
        .isEqualTo("+ _a._tcp.lan PTR Café\\027[2J\\.x._a._tcp.lan");
    assertThat(line("x.lan. 9 TXT \"a=\\\"\\010\" b", false))
        .isEqualTo("+ x.lan TXT \"a=\\\"\\010\" \"b\"");
  }

  @Test
  void jsonHasTheTtlToo() {
    assertThat(line("x.lan. 9 AAAA fd00:0::1", true))
        .isEqualTo(
            "{\"change\":\"add\",\"name\":\"x.lan\",\"type\":\"AAAA\",\"ttl\":9,\"data\":\"fd00::1\"}");
  }

  private static String line(String record, boolean json) {
    return RecordText.line(true, ZoneText.record(record), json);
  }
}
