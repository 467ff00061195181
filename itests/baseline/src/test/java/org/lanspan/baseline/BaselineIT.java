package org.lanspan.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The shipped bundles' packages against those in {@code released}. A new package is free. */
class BaselineIT {
  private static final Path RELEASED = Path.of("released");

  @Test
  void everyExportedPackageHasTheVersionThatItsChangesNeed() throws Exception {
    Map<String, PackageApi> present = new TreeMap<>();
    for (Path jar : list(Path.of("../../felix-runtime/target/lanspan/bundles"))) {
      if (jar.getFileName().toString().startsWith("org.lanspan.")) {
        PackageApi.exportedBy(jar).forEach(api -> present.put(api.name(), api));
      }
    }
    if (Boolean.getBoolean("baseline.renew")) {
      renew(present);
    }

    List<String> faults = new ArrayList<>();
    for (Path file : list(RELEASED)) {
      String name = file.getFileName().toString().replaceFirst("\\.txt$", "");
      if (present.containsKey(name)) {
        present
            .get(name)
            .mismatch(new PackageApi(name, Files.readString(file)))
            .ifPresent(faults::add);
      } else {
        faults.add(name + " is no longer exported");
      }
    }
    assertThat(list(RELEASED)).isNotEmpty();
    assertThat(faults)
        .as("raise @Version in package-info.java or, for a release, run itests/baseline/renew")
        .isEmpty();
  }

  private static void renew(Map<String, PackageApi> present) throws IOException {
    for (Path old : list(Files.createDirectories(RELEASED))) {
      Files.delete(old);
    }
    for (PackageApi api : present.values()) {
      Files.writeString(RELEASED.resolve(api.name() + ".txt"), api.outline());
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
