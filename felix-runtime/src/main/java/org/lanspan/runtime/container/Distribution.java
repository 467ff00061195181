package org.lanspan.runtime.container;

import static org.lanspan.update.overlay.ManifestHeader.pathOf;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.lanspan.update.overlay.BundleJar;
import org.lanspan.update.overlay.ManifestHeader;
import org.osgi.framework.Constants;

/**
 * Finds bundles and features in the folder that Lanspan was unpacked into. It is only ever read.
 */
public record Distribution(Path home) {
  private static final String FEATURE_SUFFIX = ".bndrun";

  /** The one whose script started this process. */
  public static Distribution installed() {
    return new Distribution(Path.of(System.getProperty("org.lanspan.home", ".")));
  }

  public Path bundleFolder() {
    return home.resolve("bundles");
  }

  /** The Metatype of every bundle of the release, for the configuration file's schema. */
  public Path optionDeclarations() {
    return home.resolve("lib/options");
  }

  public List<Path> bundles() throws IOException {
    return files("bundles", ".jar");
  }

  public List<Path> demoBundles() throws IOException {
    return files("demo", ".jar");
  }

  public List<String> features() throws IOException {
    return files("features", FEATURE_SUFFIX).stream()
        .map(file -> file.getFileName().toString().replace(FEATURE_SUFFIX, ""))
        .toList();
  }

  /** The bundles that bnd resolved for the feature when it was built. */
  public List<Path> bundlesOf(String feature) throws IOException {
    Properties resolved = new Properties();
    try (Reader in =
        Files.newBufferedReader(home.resolve("features/" + feature + FEATURE_SUFFIX))) {
      resolved.load(in);
    }
    Map<String, Path> byName = new HashMap<>();
    for (Path bundle : bundles()) {
      byName.put(pathOf(BundleJar.header(bundle, Constants.BUNDLE_SYMBOLICNAME)), bundle);
    }
    List<Path> bundles = new ArrayList<>();
    for (String clause :
        resolved.getProperty("-runbundles", "").replaceAll("'[^']*'", "").split(",", -1)) {
      Path bundle = byName.get(pathOf(clause));
      if (bundle == null) {
        throw new IOException("feature " + feature + " lacks its bundle " + pathOf(clause));
      }
      bundles.add(bundle);
    }
    return bundles;
  }

  /**
   * The headers that describe the shipped commands. They are the build's list, which is quicker to
   * read than every manifest and has the bundles that a slim image leaves out; then those of any
   * jar that was added or replaced since.
   */
  public List<String> commandCapabilities() throws IOException {
    Map<String, String> byJar = new LinkedHashMap<>();
    for (String line : Files.readAllLines(home.resolve("lib/commands"))) {
      String[] parts = line.split("\t", 2);
      byJar.put(parts[0], parts[1]);
    }
    for (Path jar : bundles()) {
      byJar.computeIfAbsent(jar.getFileName() + " " + Files.size(jar), key -> capabilities(jar));
    }
    return List.copyOf(byJar.values());
  }

  /** Empty for a jar that cannot be read: the other commands must work, and a start reports it. */
  public static String capabilities(Path jar) {
    try {
      return BundleJar.header(jar, Constants.PROVIDE_CAPABILITY);
    } catch (IOException e) {
      return "";
    }
  }

  /** The clause with which {@code api} exports one of its packages. */
  public String exportOf(String apiPackage) throws IOException {
    Path api = home.resolve("bundles/org.lanspan.api.jar");
    return ManifestHeader.clauses(BundleJar.header(api, Constants.EXPORT_PACKAGE), apiPackage)
        .stream()
        .findFirst()
        .orElseThrow(() -> new IOException("the api bundle lacks " + apiPackage));
  }

  private List<Path> files(String folder, String suffix) throws IOException {
    if (!Files.isDirectory(home.resolve(folder))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(home.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }
}
