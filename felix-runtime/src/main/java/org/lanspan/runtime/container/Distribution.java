package org.lanspan.runtime.container;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Constants;

/** The folder that Lanspan was unpacked into. It is only ever read. */
public record Distribution(Path home) {
  private static final String FEATURE_SUFFIX = ".bndrun";

  /** The one whose script started this process. */
  public static Distribution installed() {
    return new Distribution(Path.of(System.getProperty("org.lanspan.home", ".")));
  }

  public Path bundleFolder() {
    return home.resolve("bundles");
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
      byName.put(nameIn(header(bundle, Constants.BUNDLE_SYMBOLICNAME)), bundle);
    }
    List<Path> bundles = new ArrayList<>();
    for (String clause :
        resolved.getProperty("-runbundles", "").replaceAll("'[^']*'", "").split(",", -1)) {
      Path bundle = byName.get(nameIn(clause));
      if (bundle == null) {
        throw new IOException("feature " + feature + " lacks its bundle " + nameIn(clause));
      }
      bundles.add(bundle);
    }
    return bundles;
  }

  /** The clause with which {@code api} exports one of its packages. */
  public String exportOf(String apiPackage) throws IOException {
    String exports = header(home.resolve("bundles/org.lanspan.api.jar"), Constants.EXPORT_PACKAGE);
    Matcher clause =
        Pattern.compile(Pattern.quote(apiPackage) + ";(\"[^\"]*\"|[^\",])*+").matcher(exports);
    if (!clause.find()) {
      throw new IOException("the api bundle lacks " + apiPackage);
    }
    return clause.group();
  }

  private static String header(Path bundle, String name) throws IOException {
    try (JarFile jar = new JarFile(bundle.toFile(), false)) {
      return String.valueOf(jar.getManifest().getMainAttributes().getValue(name));
    }
  }

  private static String nameIn(String clause) {
    return clause.split(";", 2)[0].strip();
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
