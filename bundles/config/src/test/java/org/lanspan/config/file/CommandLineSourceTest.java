package org.lanspan.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What {@code --link} and {@code --listen} add to a file. */
class CommandLineSourceTest {
  @Test
  void aLinkIsNamedAfterItsInterface() {
    assertThat(SampleFiles.configurations(read("", List.of("eth0.10"), List.of())))
        .isEqualTo(Map.of("org.lanspan.link~eth0-10", Map.of("interface", "eth0.10")));
  }

  @Test
  void interfacesThatGiveOneNameStayApart() {
    assertThat(read("", List.of("eth0.10", "eth0-10", "eth0.10"), List.of()).links())
        .containsExactly("eth0-10", "eth0-10-2");
  }

  @Test
  void anInterfaceThatTheFileHasKeepsItsSection() {
    ConfigFile settings = read("config link iot; option interface e", List.of("e", "f"), List.of());

    assertThat(settings.links()).containsExactly("iot", "f");
  }

  @Test
  void listenReplacesOnlyTheFilesAddresses() {
    String file = "config dns; list listen 10.0.0.1:53; option domain lan";

    assertThat(SampleFiles.configurations(read(file, List.of(), List.of("[::1]:54"))))
        .isEqualTo(
            Map.of("org.lanspan.dns", Map.of("listen", List.of("[::1]:54"), "domain", "lan")));
  }

  @Test
  void aBadValueIsBlamedOnTheCommandLine() {
    assertThat(read("", List.of(), List.of("5300")).errors())
        .singleElement()
        .asString()
        .startsWith("command line: listen: '5300' is not an address and port");
  }

  @Test
  void aSourceReachesTheBundleThroughFrameworkProperties() {
    ConfigSource source =
        new ConfigSource(Optional.of(Path.of("/a b/c")), List.of("e", "f"), List.of("[::1]:53"));

    assertThat(ConfigSource.from(source.properties()::get)).isEqualTo(source);
  }

  private static ConfigFile read(String file, List<String> links, List<String> listen) {
    return SampleFiles.of(file.getBytes(UTF_8), links, listen);
  }
}
