package org.lanspan.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.osgi.Builder;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The check fails when it should, on bundles compiled for the purpose. */
class PackageApiTest {
  private static final String RELEASED = "public interface Z { int a(); }";

  @TempDir Path folder;

  @Test
  void anUnchangedPackageKeepsItsVersion() throws Exception {
    assertThat(api(RELEASED, "1.2.0").mismatch(api(RELEASED, "1.2.0"))).isEmpty();
    assertThat(api(RELEASED, "1.1.0").mismatch(api(RELEASED, "1.2.0"))).isPresent();
  }

  @Test
  void anAdditionNeedsTheNextMinorVersion() throws Exception {
    assertNeeds("public interface Z { int a(); class New {} }", "1.2.1", "1.3.0");
  }

  @Test
  void aNewMethodForConsumersToImplementNeedsTheNextMajorVersion() throws Exception {
    assertNeeds("public interface Z { int a(); int b(); }", "1.3.0", "2.0.0");
  }

  @Test
  void aChangedMethodNeedsTheNextMajorVersion() throws Exception {
    assertNeeds("public interface Z { long a(); }", "1.2.0", "2.0.0");
  }

  private void assertNeeds(String source, String tooLow, String enough) throws Exception {
    PackageApi released = api(RELEASED, "1.2.0");

    assertThat(api(source, tooLow).mismatch(released).orElseThrow())
        .startsWith("p is " + tooLow + " and must be " + enough);
    assertThat(api(source, enough).mismatch(released)).isEmpty();
  }

  private PackageApi api(String source, String version) throws Exception {
    Path classes = Files.createTempDirectory(folder, "classes");
    Path file = Files.writeString(folder.resolve("Z.java"), "package p; " + source);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-d", "" + classes, "" + file))
        .isZero();
    Path jar = Path.of(classes + ".jar");
    try (Builder bnd = new Builder()) {
      bnd.addClasspath(classes.toFile());
      bnd.setExportPackage("p;version=" + version);
      bnd.build().write(jar.toFile());
    }
    return PackageApi.exportedBy(jar).get(0);
  }
}
