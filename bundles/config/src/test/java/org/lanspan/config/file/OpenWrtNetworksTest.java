package org.lanspan.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenWrtNetworksTest {
  @TempDir Path folder;

  @BeforeEach
  void listNetworks() throws IOException {
    Files.writeString(folder.resolve("networks"), "lan6 br-lan\nlan br-lan\niot eth0.20\n");
  }

  @Test
  void aLinkGetsItsNetworksDeviceAndByDefaultItsName() throws IOException {
    assertThat(SampleFiles.configurations(read("config link\n option network iot")))
        .isEqualTo(
            Map.of("org.lanspan.link~iot", Map.of("network", "iot", "interface", "eth0.20")));
  }

  @Test
  void aNetworkWithNoDeviceYetIsNoError() throws IOException {
    assertThat(SampleFiles.configurations(read("config link a\n option network la")))
        .isEqualTo(Map.of("org.lanspan.link~a", Map.of("network", "la")));
  }

  @Test
  void aFileCanBeCheckedWhileTheServiceIsStopped() throws IOException {
    Files.delete(folder.resolve("networks"));

    assertThat(read("config link\n option network iot").problems()).isEmpty();
  }

  @Test
  void twoNetworksOnOneDeviceAreOneLink() throws IOException {
    assertThat(read("config link\n option network lan\nconfig link\n option network lan6").errors())
        .singleElement()
        .asString()
        .contains(":4: interface: 'br-lan' already belongs to link 'lan'");
  }

  @Test
  void mistakesSayWhatToWrite() throws IOException {
    assertThat(read("config link a\n option network lan\n option interface eth0").errors())
        .singleElement()
        .asString()
        .endsWith(":2: network: a link has a network, an interface or a relay; keep one");
    assertThat(read("config link a\n option network br-lan").errors())
        .singleElement()
        .asString()
        .endsWith("'br-lan' is not a network's name; for a device, write 'interface'");
    assertThat(SampleFiles.of("config link a\n option network lan").errors())
        .containsExactly(
            "f:2: network: only the OpenWrt package knows networks; name the device with 'interface'");
  }

  private ConfigFile read(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("lanspan"), text);
    return ConfigFile.read(
        new ConfigSource(Optional.of(file), List.of(), List.of()),
        SampleFiles.SHIPPED.sections(),
        new OpenWrtNetworks(Optional.of(folder.resolve("networks"))));
  }
}
