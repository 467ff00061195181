package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.testkit.jar.BundleSigner;

@EnabledOnOs(OS.LINUX)
class ReloadIT {
  /** Else the clients of a link that has gone would see what the next rules show. */
  @Test
  void theServerHasForgottenARemovedLinkWhenTheReloadGoesOn(@TempDir Path folder) throws Exception {
    try (var gateway = new UpdatableInstallation(folder, BundleSigner.make("vendor", folder))) {
      String withLinkA = Files.readString(folder.resolve("conf"));
      gateway.here.write("conf", withLinkA.replace("link 'a'", "link 'b'"));
      gateway.start();
      gateway.here.write("conf", withLinkA);

      assertThat(gateway.ask("reload"))
          .isEqualTo("reloaded: added org.lanspan.link~a, removed org.lanspan.link~b");

      // It lists the zone of link a alone.
      gateway.assertServes();
    }
  }
}
