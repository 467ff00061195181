package org.lanspan.update.overlay;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** The shipped bundles, by symbolic name. */
public record ShippedBundles(Map<String, BundleJar> bundles) {
  /** The framework property that names their folder. Only a launcher with an overlay sets it. */
  public static final String FOLDER = "org.lanspan.update.shipped";

  public static ShippedBundles in(Path folder) throws IOException {
    Map<String, BundleJar> bundles = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.jar")) {
      for (Path file : files) {
        BundleJar jar = BundleJar.read(file);
        bundles.put(jar.name(), jar);
      }
    }
    return new ShippedBundles(bundles);
  }

  /** Differs between two images if any of their bundles does. */
  public long fingerprint() {
    return bundles.values().stream().mapToLong(BundleJar::checksum).sum();
  }
}
