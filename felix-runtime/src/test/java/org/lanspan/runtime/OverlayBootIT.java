package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.runtime.Installation.Run;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.FaultyComponent;
import org.lanspan.testkit.jar.JarBuilder;

/** What the next start makes of updates. */
@EnabledOnOs(OS.LINUX)
class OverlayBootIT {
  private static BundleSigner vendor;

  @TempDir Path folder;
  private UpdatableInstallation gateway;

  @BeforeAll
  static void makeKey(@TempDir Path keys) throws Exception {
    vendor = BundleSigner.make("vendor", keys);
  }

  @BeforeEach
  void install() throws Exception {
    gateway = new UpdatableInstallation(folder, vendor);
  }

  @AfterEach
  void stop() {
    gateway.close();
  }

  @Test
  void anUpdateOutlastsAKillAndIsProvenAndResetWithNoInstance() throws Exception {
    updateAndKill(gateway.draft("proxy", "9.0.0"));

    Run run = gateway.start();
    assertThat(gateway.ask("bundle list")).contains("org.lanspan.proxy 9.0.0 active update");
    run.signal("TERM").exits(0);
    assertThat(index()).as("a clean stop is not counted").contains("starts 0");

    gateway.here.javaOptions("-Dorg.lanspan.probation.least=1");
    run = gateway.start();
    await().atMost(Duration.ofSeconds(90)).until(() -> index().contains("starts proven"));
    run.signal("KILL").exits(137);

    assertThat(gateway.here.lanspan("bundle", "reset").exits(0).out()).contains("next start");
    gateway.start();
    gateway.assertServesTheShippedBundles();
  }

  @Test
  void aBundleThatKillsExhaustsOrHangsTheProcessIsNeverStored() throws Exception {
    Run run = gateway.start();
    Files.writeString(gateway.orders, "halt");
    assertThat(gateway.update(faultyBundle()).exits(1).err()).contains("hung up", "old bundles");
    run.exits(FaultyComponent.HALTED);

    run = gateway.start();
    Files.writeString(gateway.orders, "hoard");
    assertThat(gateway.update(faultyBundle()).exits(1).err()).contains("hung up", "old bundles");
    run.exits(3);

    gateway.configure(2);
    run = gateway.start();
    gateway.assertServesTheShippedBundles();
    Files.writeString(gateway.orders, "hang");
    assertThat(gateway.update(faultyBundle()).exits(1).err())
        .contains("did not start or stop within");
    run.exits(1);

    gateway.start();
    gateway.assertServesTheShippedBundles();
    assertThat(gateway.state.resolve("updates")).isEmptyDirectory();
  }

  @Test
  void anUpdateThatKeepsFailingAtBootIsDropped() throws Exception {
    updateAndKill(faultyBundle());
    gateway.here.javaOptions("-Dorg.lanspan.probation.least=1 -Dorg.lanspan.probation.most=3");

    Files.writeString(gateway.orders, "halt");
    gateway.launch().exits(FaultyComponent.HALTED);
    for (String fault : new String[] {"hang", "throw"}) {
      Files.writeString(gateway.orders, fault);
      assertThat(gateway.launch().exits(1).err()).contains("the updated bundles did not come up");
    }

    gateway.start();
    gateway.assertServesTheShippedBundles();
    assertThat(gateway.ask("status"))
        .contains("dropped org.lanspan.proxy 9.0.0: 3 starts in a row did not last");
  }

  @Test
  void newerFirmwareWinsOverAnOlderUpdate() throws Exception {
    updateAndKill(gateway.draft("proxy", "9.0.0"), gateway.draft("mdns", "9.2.0"));
    for (String bundle : new String[] {"proxy", "mdns"}) {
      Path flashed = gateway.draft(bundle, "9.1.0").writeIn(folder);
      Files.move(flashed, gateway.here.bundle(bundle), StandardCopyOption.REPLACE_EXISTING);
    }

    gateway.start().awaitErr("org.lanspan.proxy 9.0.0 gives way to the new firmware");

    assertThat(gateway.ask("bundle list"))
        .contains("proxy 9.1.0 active firmware", "mdns 9.2.0 active update 9.1.0");
    gateway.assertServes();
  }

  private void updateAndKill(JarBuilder... drafts) throws Exception {
    Run run = gateway.start();
    gateway.update(drafts).exits(0);
    run.signal("KILL").exits(137);
  }

  private JarBuilder faultyBundle() throws Exception {
    return gateway.draft("proxy", "9.0.0").withFaultyComponent(gateway.orders);
  }

  private String index() throws Exception {
    return Files.readString(gateway.state.resolve("updates/index"));
  }
}
