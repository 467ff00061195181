package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.runtime.Installation.Run;
import org.lanspan.testkit.JarDraft;
import org.lanspan.testkit.Vendor;

/** One instance takes good and bad bundles. After each test it must serve the shipped ones. */
@EnabledOnOs(OS.LINUX)
class BundleCommandsIT {
  @TempDir static Path folder;
  private static Vendor vendor;
  private static Updatable gateway;

  @BeforeAll
  static void start() throws Exception {
    vendor = Vendor.make("vendor", folder);
    gateway = new Updatable(folder, vendor);
    gateway.start();
  }

  @AfterEach
  void theOldBundlesServe() throws Exception {
    gateway.assertServesTheShippedBundles();
    assertThat(gateway.state.resolve("updates").toFile().list((in, name) -> name.endsWith(".jar")))
        .isNullOrEmpty();
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void anUnsignedBundleIsRefused() throws Exception {
    Path jar = proxy().writeIn(folder);

    assertThat(bundle("update", jar.getFileName().toString()).exits(1).err())
        .isEqualTo(
            "lanspan: refused: %s: it is not signed; sign it with jarsigner; nothing has changed\n",
            jar.toRealPath());
  }

  @Test
  void aTamperedBundleIsRefusedAndItsCompanionToo() throws Exception {
    String entry = "org/lanspan/proxy/internal/ProxyZone.class";
    Path tampered = JarDraft.of(vendor.sign(proxy())).put(entry, new byte[9]).writeIn(folder);
    Path good = vendor.sign(gateway.draft("mdns", "9.0.0"));

    assertThat(bundle("update", good.toString(), tampered.toString()).exits(1).err())
        .contains("changed after it was signed", entry);
  }

  @Test
  void aPartlySignedBundleIsRefused() throws Exception {
    Path jar = JarDraft.of(vendor.sign(proxy())).put("X\033[2J.class", new byte[9]).writeIn(folder);

    assertThat(bundle("update", jar.toString()).exits(1).err())
        .contains("only partly signed: no trusted key signed X?[2J.class");
  }

  @Test
  void anUnresolvableBundleIsRefused() throws Exception {
    assertThat(gateway.update(proxy().clause("Import-Package", "com.absent")).exits(1).err())
        .contains("org.lanspan.proxy 9.0.0 needs (osgi.wiring.package=com.absent)");
  }

  @Test
  void aBundleThatWouldLeaveAnotherUnresolvedIsRefused() throws Exception {
    JarDraft wire = gateway.draft("wire", "9.0.0");
    wire.header("Export-Package", "org.lanspan.wire;version=99");

    assertThat(gateway.update(wire).exits(1).err()).contains("needs", "=org.lanspan.wire)");
  }

  @Test
  void aCrashingBundleIsUndoneAndItsCompanionsToo() throws Exception {
    Files.writeString(gateway.orders, "throw");
    JarDraft crashing = proxy().withSaboteur(gateway.orders);
    JarDraft added = JarDraft.bundle("com.example.added", "1.0.0");

    // A new api restarts the bundles that carry out the command.
    assertThat(gateway.update(crashing, gateway.draft("api", "9.0.0"), added).exits(1).err())
        .isEqualTo(
            "lanspan: undone: saboteur failed to start: java.lang.IllegalStateException: sabotaged;"
                + " the old bundles are serving again\n");
    assertThat(gateway.ask("bundle list")).doesNotContain("9.0.0", "com.example");
  }

  @Test
  void aBundleThatLacksAClassIsUndone() throws Exception {
    JarDraft noComponent = proxy().remove("org/lanspan/proxy/internal/ProxyComponent.class");
    JarDraft noActivator = proxy().header("Bundle-Activator", "com.absent.Activator");

    assertThat(gateway.update(noComponent).exits(1).err()).contains("undone: ", "ProxyComponent");
    assertThat(gateway.update(noActivator).exits(1).err())
        .contains("undone: org.lanspan.proxy did not start");
  }

  @Test
  void anUpdateOfUpdateThatDoesNotWorkIsUndone() throws Exception {
    Files.writeString(gateway.orders, "throw");

    assertThat(
            gateway
                .update(gateway.draft("update", "9.0.0").withSaboteur(gateway.orders))
                .exits(1)
                .err())
        .contains("sabotaged", "serving again");
  }

  @Test
  void aBundleWhoseZoneDoesNotComeBackIsUndone() throws Exception {
    gateway.configure(5);
    gateway.ask("reload");
    try {
      assertThat(gateway.update(JarDraft.bundle("org.lanspan.proxy", "9.0.0")).exits(1).err())
          .contains("the zone a.home.arpa did not come back", "serving again");
    } finally {
      gateway.configure(30);
      gateway.ask("reload");
    }
  }

  @Test
  void anOlderVersionNeedsForce() throws Exception {
    String older = vendor.sign(gateway.draft("proxy", "0.0.1")).toString();

    assertThat(bundle("update", older).exits(1).err()).contains("0.0.1 is older", "--force");
    assertThat(bundle("update", "--force", "--json", older).exits(0).out())
        .contains("\"outcome\":\"done\"", "-> 0.0.1", "\"restarted\":[\"org.lanspan.proxy\"]");
    assertThat(bundle("reset").exits(0).out()).startsWith("reset org.lanspan.proxy 0.0.1 -> ");
  }

  @Test
  void rollbackGoesBackStepByStepButLeavesNothingUnresolved() throws Exception {
    JarDraft library = JarDraft.bundle("library", "1.0.0").header("Export-Package", "library");
    gateway.update(proxy()).exits(0);
    gateway.update(proxy().version("9.1.0").clause("Import-Package", "library"), library).exits(0);
    assertThat(gateway.ask("bundle list")).contains("org.lanspan.proxy 9.1.0 active update 9.0.0");

    assertThat(bundle("rollback", "library").exits(1).err()).contains("would not resolve");
    assertThat(bundle("rollback", "library", "proxy").exits(0).out())
        .isEqualTo(
            "rolled back library 1.0.0 -> none\nrolled back org.lanspan.proxy 9.1.0 -> 9.0.0\n");
    bundle("rollback", "org.lanspan.proxy").exits(0);
    assertThat(bundle("rollback", "proxy").exits(1).err()).contains("no update to roll back");
  }

  @Test
  void aStoppedBundleShowsInStatusUntilItIsStarted() throws Exception {
    assertThat(bundle("stop", "reactor").exits(0).out())
        .isEqualTo("org.lanspan.reactor is stopped\n");
    assertThat(gateway.ask("status")).contains("org.lanspan.reactor: not running");
    assertThat(bundle("stop", "control").exits(1).err()).contains("to start it again");

    bundle("start", "reactor").exits(0);
  }

  private static JarDraft proxy() throws Exception {
    return gateway.draft("proxy", "9.0.0");
  }

  private static Run bundle(String... words) throws Exception {
    String[] line = new String[words.length + 1];
    line[0] = "bundle";
    System.arraycopy(words, 0, line, 1, words.length);
    return gateway.here.lanspan(line);
  }
}
