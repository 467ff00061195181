package org.lanspan.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.runtime.Installation.Run;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.JarBuilder;
import org.lanspan.update.overlay.OverlayFolder;

/** One instance takes good and bad bundles. After each test it must serve the shipped ones. */
@EnabledOnOs(OS.LINUX)
class BundleCommandsIT {
  @TempDir static Path folder;
  private static BundleSigner vendor;
  private static UpdatableInstallation gateway;

  @BeforeAll
  static void start() throws Exception {
    vendor = BundleSigner.make("vendor", folder);
    gateway = new UpdatableInstallation(folder, vendor);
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
    Path tampered = JarBuilder.of(vendor.sign(proxy())).put(entry, new byte[9]).writeIn(folder);
    Path good = vendor.sign(gateway.draft("mdns", "9.0.0"));

    assertThat(bundle("update", good.toString(), tampered.toString()).exits(1).err())
        .contains("changed after it was signed", entry);
  }

  @Test
  void aPartlySignedBundleIsRefused() throws Exception {
    Path jar =
        JarBuilder.of(vendor.sign(proxy())).put("X\033[2J.class", new byte[9]).writeIn(folder);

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
    JarBuilder wire = gateway.draft("wire", "9.0.0");
    wire.header("Export-Package", "org.lanspan.wire;version=99");

    assertThat(gateway.update(wire).exits(1).err()).contains("needs", "=org.lanspan.wire)");
  }

  @Test
  void aCrashingBundleIsUndoneAndItsCompanionsToo() throws Exception {
    Files.writeString(gateway.orders, "throw");
    JarBuilder crashing = proxy().withFaultyComponent(gateway.orders);
    JarBuilder added = JarBuilder.bundle("com.example.added", "1.0.0");

    // A new api restarts the bundles that carry out the command.
    assertThat(gateway.update(crashing, gateway.draft("api", "9.0.0"), added).exits(1).err())
        .isEqualTo(
            "lanspan: undone: faulty failed to start: java.lang.IllegalStateException: as ordered;"
                + " the old bundles are serving again\n");
    assertThat(gateway.ask("bundle list")).doesNotContain("9.0.0", "com.example");
  }

  @Test
  void aBundleThatLacksAClassIsUndone() throws Exception {
    JarBuilder noComponent = proxy().remove("org/lanspan/proxy/internal/ProxyComponent.class");
    JarBuilder noActivator = proxy().header("Bundle-Activator", "com.absent.Activator");

    assertThat(gateway.update(noComponent).exits(1).err()).contains("undone: ", "ProxyComponent");
    assertThat(gateway.update(noActivator).exits(1).err())
        .contains("undone: org.lanspan.proxy did not start");
  }

  @Test
  void anUpdateOfUpdateThatDoesNotWorkIsUndone() throws Exception {
    Files.writeString(gateway.orders, "throw");

    assertThat(
            gateway
                .update(gateway.draft("update", "9.0.0").withFaultyComponent(gateway.orders))
                .exits(1)
                .err())
        .contains("as ordered", "serving again");
  }

  @Test
  void aBundleWhoseZoneDoesNotComeBackIsUndone() throws Exception {
    gateway.configure(5);
    gateway.ask("reload");
    try {
      assertThat(gateway.update(JarBuilder.bundle("org.lanspan.proxy", "9.0.0")).exits(1).err())
          .contains("the zone a.home.arpa did not come back", "serving again");
    } finally {
      gateway.configure(30);
      gateway.ask("reload");
    }
  }

  /** The jar holds its source. It must never be built again. */
  @Test
  void aCommandAndAStatusSourceBuiltAgainstTheFirstReleaseWork() throws Exception {
    gateway.update(JarBuilder.of(Path.of("src/test/resources/built-against-0.1.0.jar"))).exits(0);

    assertThat(gateway.ask("sample", "x")).isEqualTo("{\"arguments\":[\"x\"]}");
    assertThat(gateway.ask("status"))
        .contains("server sample: as ordered", "state listening", "uses 7");
    bundle("reset").exits(0);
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
    JarBuilder library = JarBuilder.bundle("library", "1.0.0").header("Export-Package", "library");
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

  @Test
  void jarsFarPastTheLimitsAreRefusedWithinTheHeap() throws Exception {
    Path large = Files.write(folder.resolve("large.jar"), new byte[40 << 20]);
    JarBuilder crowded = JarBuilder.bundle("a", "1.0.0");
    IntStream.range(0, 40_960).forEach(n -> crowded.put(Integer.toString(n, 36), new byte[0]));

    assertRefused("a jar may have 4 MB", large);
    assertRefused("more than 4096 entries", crowded.writeIn(folder));
    assertRefused("too large when unpacked", bomb("x", 320));
    assertRefused("too large when unpacked", bomb("META-INF/MANIFEST.MF", 10));
  }

  /** The JDK makes objects of both before it knows who signed. */
  @Test
  void aManifestOrSignatureOfCountlessSmallPartsIsRefusedWithinTheHeap() throws Exception {
    Path signed = vendor.sign(JarBuilder.bundle("a", "1.0.0").put("a", new byte[1]));
    String sections =
        IntStream.range(0, 85_000)
            .mapToObj(n -> "Name: " + Integer.toString(n, 36) + "\n\n")
            .collect(Collectors.joining("", "Manifest-Version: 1.0\n\n", ""));
    // PKCS #7 signed data, whose set of digest algorithms is half a million nulls.
    byte[] nulls =
        HexFormat.of()
            .parseHex(
                "30830f425d 06092a864886f70d010702 a0830f424d 30830f4248 020101 31830f4240"
                        .replace(" ", "")
                    + "0500".repeat(500_000));

    assertRefused(
        "too large when unpacked",
        JarBuilder.of(signed)
            .put("META-INF/MANIFEST.MF", sections.getBytes(UTF_8))
            .writeIn(folder));
    assertRefused(
        "too large when unpacked",
        JarBuilder.of(signed).put("META-INF/VENDOR.EC", nulls).writeIn(folder));
  }

  @Test
  void anUpdateOfTooManyBytesOrBundlesIsRefused() throws Exception {
    byte[] noise = new byte[4_000_000];
    new Random(1).nextBytes(noise);
    Path[] heavy = new Path[42];
    for (int n = 0; n < heavy.length; n++) {
      heavy[n] =
          n < 5 ? vendor.sign(JarBuilder.bundle("a" + n, "1.0.0").put("x", noise)) : heavy[4];
    }
    Path[] many = new Path[1280];
    for (int n = 0; n < many.length; n++) {
      many[n] =
          n < 129
              ? Files.move(
                  vendor.sign(JarBuilder.bundle("a" + n, "1.0.0")), folder.resolve(n + ".jar"))
              : many[0];
    }

    assertRefused("an update 16 MB", heavy);
    assertRefused("more than 128 bundles", Arrays.copyOf(many, 129));
    assertThat(update(many)).contains("the command is too long");
  }

  @Test
  void oneChangeIsMadeAtATime() throws Exception {
    Path jar = vendor.sign(proxy());
    try (Closeable another = new OverlayFolder(gateway.state).tryLock().orElseThrow()) {
      for (int n = 0; n < 10; n++) {
        assertRefused("another change is under way", jar);
      }
    }

    assertThat(update(jar)).startsWith("updated");
    assertThat(gateway.ask("bundle reset")).startsWith("reset");
  }

  private static Path bomb(String entry, int megabytes) throws IOException {
    Path jar = folder.resolve("bomb.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.setLevel(Deflater.BEST_SPEED);
      out.putNextEntry(new ZipEntry(entry));
      byte[] megabyte = new byte[1 << 20];
      for (int n = 0; n < megabytes; n++) {
        out.write(megabyte);
      }
    }
    return jar;
  }

  private static void assertRefused(String reason, Path... jars) {
    assertThat(update(jars)).startsWith("lanspan: refused: ").contains(reason);
  }

  private static String update(Path... jars) {
    return gateway.ask("bundle update", Stream.of(jars).map(Path::toString).toArray(String[]::new));
  }

  private static JarBuilder proxy() throws Exception {
    return gateway.draft("proxy", "9.0.0");
  }

  private static Run bundle(String... words) throws Exception {
    String[] line = new String[words.length + 1];
    line[0] = "bundle";
    System.arraycopy(words, 0, line, 1, words.length);
    return gateway.here.lanspan(line);
  }
}
