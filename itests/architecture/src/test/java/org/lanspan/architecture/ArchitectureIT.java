package org.lanspan.architecture;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.File;
import org.junit.jupiter.api.Test;

/**
 * The launcher and every bundle keep the rules. {@link BrokenRulesTest} shows that each can fail.
 */
class ArchitectureIT {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.lanspan");

  @Test
  void everyBundleAndTheLauncherAreChecked() {
    String[] bundles =
        new File("../../bundles").list((all, name) -> new File(all, name + "/pom.xml").exists());

    assertThat(PRODUCT.stream().map(Bundles::nameOf).collect(toSet()))
        .contains(bundles)
        .contains("runtime");
  }

  @Test
  void protocolLogicHasNoSockets() {
    ProtocolLogic.HAS_NO_SOCKETS.check(PRODUCT);
  }

  @Test
  void protocolLogicHasNoThreads() {
    ProtocolLogic.HAS_NO_THREADS.check(PRODUCT);
  }

  @Test
  void protocolLogicHasNoSystemClock() {
    ProtocolLogic.HAS_NO_SYSTEM_CLOCK.check(PRODUCT);
  }

  @Test
  void protocolLogicHasNoOsgi() {
    ProtocolLogic.HAS_NO_OSGI.check(PRODUCT);
  }

  @Test
  void protocolLogicUsesNoAdapter() {
    ProtocolLogic.USES_NO_ADAPTER.check(PRODUCT);
  }

  @Test
  void neitherABundleNorTheLauncherUsesAnothersInternals() {
    Bundles.KEEP_OUT_OF_OTHERS_INTERNALS.check(PRODUCT);
  }

  @Test
  void bundlesHaveNoCycles() {
    Bundles.HAVE_NO_CYCLES.check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    Bundles.HAVE_NO_PACKAGE_CYCLES.check(PRODUCT);
  }

  @Test
  void noTwoClassesShareAName() {
    ClassNames.ARE_UNIQUE.check(PRODUCT);
  }
}
