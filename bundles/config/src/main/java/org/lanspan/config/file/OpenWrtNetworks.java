package org.lanspan.config.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.syntax.FileProblems;

/**
 * Finds the device of one of OpenWrt's logical networks. The init script asks netifd, and lists
 * each network and its device on a line of a file.
 *
 * @param file empty on any other system
 */
record OpenWrtNetworks(Optional<Path> file) {
  static OpenWrtNetworks ofThisSystem() {
    return new OpenWrtNetworks(
        Optional.ofNullable(System.getProperty("org.lanspan.networks")).map(Path::of));
  }

  /**
   * Gives a link that names a network that network's device. To have none yet is no error: one
   * network that is down must not stop the others.
   */
  ConfigSection resolve(ConfigSection link, FileProblems problems) {
    Value network = link.get("network").orElse(null);
    if (network == null || !link.kind().type().equals("link")) {
      return link;
    }
    String mistake;
    if (link.has("interface") || link.has("relay")) {
      mistake = "a link has a network, an interface or a relay; keep one";
    } else if (!network.text().matches("[A-Za-z0-9_]+")) {
      mistake = "'" + network.text() + "' is not a network's name; for a device, write 'interface'";
    } else if (file.isEmpty()) {
      mistake = "only the OpenWrt package knows networks; name the device with 'interface'";
    } else {
      try {
        return deviceOf(network.text(), file.get())
            .map(name -> link.with(Map.of("interface", List.of(new Value(name, network.line())))))
            .orElse(link);
      } catch (IOException e) {
        mistake = "cannot read " + file.get() + "; run: /etc/init.d/lanspan restart";
      }
    }
    problems.add(network.line(), "network: " + mistake);
    return link;
  }

  private static Optional<String> deviceOf(String network, Path file) throws IOException {
    try {
      return Files.readAllLines(file).stream()
          .filter(line -> line.startsWith(network + " "))
          .map(line -> line.substring(network.length()).strip())
          .findFirst();
    } catch (NoSuchFileException serviceIsStopped) {
      return Optional.empty();
    }
  }
}
