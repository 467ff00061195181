package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.runtime.Installation.Run;

/** The commands as a user types them, on loopback, with no locale set. */
@EnabledOnOs(OS.LINUX)
class CommandLineIT {
  private static final String LINK = "config link 'a'\n option interface 'lo'\n";

  private Installation here;

  @BeforeEach
  void install(@TempDir Path folder) throws Exception {
    here = new Installation(folder);
  }

  @AfterEach
  void stop() {
    here.close();
  }

  @Test
  void runServesUntilSigtermAndLeavesNothingBehind() throws Exception {
    String endpoint = Installation.freeEndpoint();
    Run run = here.lanspan("run", "--link", "lo", "--listen", endpoint, "--feature", "proxy");
    run.awaitOut("lanspan: ready on " + endpoint + " for lo.home.arpa\n");

    assertThat(here.lanspan("status", "--json").exits(0).out()).contains("\"name\":\"" + endpoint);
    assertThat(here.lanspan("reload").exits(0).out()).contains("started with no file");
    assertThat(here.lanspan("run", "--link", "lo").exits(1).err()).contains("already running");
    assertThat(run.signal("TERM").exits(0).err()).doesNotContain("WARN", "ERROR");
    assertThat(here.scratch()).isEmptyDirectory();
    assertThat(here.lanspan("status").exits(1).err()).contains("not running");
  }

  @Test
  void aKilledInstanceDoesNotHinderTheNext() throws Exception {
    String[] command = {"run", "--link", "lo", "--listen", Installation.freeEndpoint()};
    here.lanspan(command).awaitOut("lanspan: ready").signal("KILL").exits(137);
    assertThat(here.scratch()).isNotEmptyDirectory();

    here.lanspan(command).awaitOut("lanspan: ready").signal("TERM").exits(0);
    assertThat(here.scratch()).isEmptyDirectory();
  }

  @Test
  void reloadTouchesOnlyWhatChangedAndABadFileNothing() throws Exception {
    String dns = "config dns\n list listen '" + Installation.freeEndpoint() + "'\n";
    String other = "config link 'b'\n option interface 'absent0'\n";
    here.write("conf", dns + LINK + other);
    Run run = here.lanspan("run", "-c", "conf").awaitOut("lanspan: ready");

    here.write("conf", dns + LINK + " option zone 'Café.home.arpa'\n");
    assertThat(here.lanspan("reload").exits(0).out())
        .isEqualTo("reloaded: changed org.lanspan.link~a, removed org.lanspan.link~b\n");

    here.write("conf", dns + LINK + " option zoen 'x'\n");
    assertThat(here.lanspan("reload").exits(2).err()).contains("conf:5: unknown option 'zoen'");
    assertThat(here.lanspan("status").exits(0).out())
        .contains("Café.home.arpa", "not applied")
        .doesNotContain("absent0");

    here.write("conf", dns + LINK + " option zone 'Café.home.arpa'\n" + other);
    run.signal("HUP").awaitErr("reloaded: added org.lanspan.link~b\n");
  }

  @Test
  void filesFarPastTheLimitsLeaveTheInstanceAsItWas() throws Exception {
    String good = "config dns\n list listen '" + Installation.freeEndpoint() + "'\n" + LINK;
    here.write("conf", good);
    here.write("large.crt", "x".repeat(10 * 512 * 1024));
    Run run = here.lanspan("run", "-c", "conf").awaitOut("lanspan: ready");
    String links =
        IntStream.range(0, 1000)
            .mapToObj(n -> "config link %060d;o interface e%d\n".formatted(n, n))
            .collect(Collectors.joining());
    Map<String, String> reasons =
        Map.of(
            "#".repeat(10 * 256 * 1024),
            "larger than 256 KB",
            "x\n".repeat(120_000),
            "there are more errors",
            "x ".repeat(120_000),
            "more than 30000 words",
            "c dns\n".repeat(10_240),
            "more than 1024 sections",
            links + "c share s;o from a;l to '" + "x ".repeat(25_000) + "'",
            "there are more errors",
            "c relay_client r;o certificate large.crt",
            "too large to be a certificate");

    for (Map.Entry<String, String> bad : reasons.entrySet()) {
      here.write("conf", good + bad.getKey());
      assertThat(here.lanspan("reload", "--json").exits(2).out())
          .contains(bad.getValue())
          .hasSizeLessThan(40_000);
    }

    here.write("conf", good);
    assertThat(here.lanspan("reload").exits(0).out()).isEqualTo("reloaded: no change\n");
    run.signal("TERM").exits(0);
  }

  @Test
  void statusNamesASectionThatNoBundleReads() throws Exception {
    here.keepOnly("api|wire|dnssd|common|reactor|config|control|update|crypto");
    here.lanspan("run", "--link", "lo").awaitOut("lanspan: ready");

    assertThat(here.lanspan("status").exits(0).out())
        .contains("org.lanspan.link~lo: has no effect");
  }

  @Test
  void aCommandWhoseBundleIsLeftOutFailsAsSuch() throws Exception {
    here.keepOnly("api|wire|dnssd|common|reactor|config|control|update|crypto");

    assertThat(here.lanspan("watch", "a.home.arpa").exits(1).err())
        .isEqualTo("lanspan: no bundle here offers 'watch'\n");
  }

  @Test
  void aPortInUseIsNamedInOneLine() throws Exception {
    try (DatagramSocket taken = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      String endpoint = "127.0.0.1:" + taken.getLocalPort();

      assertThat(here.lanspan("run", "--link", "lo", "--listen", endpoint).exits(1).err())
          .hasLineCount(1)
          .contains(endpoint, "in use");
    }
  }

  @Test
  void runWithNoLinkListsTheInterfaces() throws Exception {
    assertThat(here.lanspan("run").exits(2).err()).contains(" lo ", "./lanspan run --link ");
  }

  @Test
  void checkGivesItsVerdictAsTheExitStatus() throws Exception {
    here.write("good", LINK);
    here.write("bad", LINK + " option rate 'x'\n");

    assertThat(here.lanspan("check", "-c", "good").exits(0).out())
        .isEqualTo("good: ok: link 'a'\n");
    assertThat(here.lanspan("check", "bad").exits(2).err()).startsWith("bad:3: rate: 'x'");
    assertThat(here.lanspan("check", "-c", "bad", "--json").exits(2).out())
        .contains("\"valid\":false", "\"line\":3");
  }

  @Test
  void helpIsAResultAndWrongUsageAnError() throws Exception {
    assertThat(here.lanspan("browse", "--help").exits(0).out())
        .startsWith("Usage: lanspan browse [TYPE]");
    assertThat(here.lanspan("why", "Printer").exits(2).err())
        .isEqualTo(
"""
lanspan: --from ADDRESS is missing
Usage: lanspan why NAME --from ADDRESS [--state DIR] [--json]
""");
    assertThat(here.lanspan("help", "--help").exits(0).out()).contains("Usage: lanspan COMMAND");
    assertThat(here.lanspan("stauts").exits(2).err()).contains("did you mean 'status'?");
    assertThat(here.lanspan("run", "--feature", "proxi").exits(2).err())
        .contains("did you mean 'proxy'?");
  }

  @Test
  void theDemoFindsItsDevicesAndSoDoesBrowse() throws Exception {
    Run demo = here.lanspan("demo").awaitOut("Ctrl-C");

    assertThat(demo.out())
        .containsPattern("Café Speaker.* _raop._tcp.demo.home.arpa .*127.0.0.1:7000")
        .containsPattern("(?s)on\\.\\s+\\+ .* PTR Guest Scanner.*off\\.\\s+- .* PTR Guest Scanner")
        .contains("dig @127.0.0.1 -p ");
    String resolver = demo.out().replaceAll("(?s).* --resolver (\\S+) .*", "$1");
    assertThat(
            here.lanspan("watch", "_ipp._tcp.demo.home.arpa", "--resolver", resolver, "--count=1")
                .exits(0)
                .out())
        .startsWith("+ _ipp._tcp.demo.home.arpa PTR Office Printer");
    assertThat(here.lanspan("browse", "ipp").exits(0).out())
        .containsPattern("demo +_ipp._tcp +Office Printer.* 631 +127.0.0.1")
        .doesNotContain("Speaker");
    assertThat(demo.signal("TERM").exits(0).err()).isEmpty();
  }
}
