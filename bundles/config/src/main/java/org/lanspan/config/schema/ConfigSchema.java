package org.lanspan.config.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.slf4j.LoggerFactory;

/** Every section and option that the configuration file may have, gathered from the bundles. */
public final class ConfigSchema {
  /** The framework property that names the file for {@link #addRelease}. */
  public static final String RELEASE_FILE = "org.lanspan.config.release";

  /** Where a bundle has its Metatype documents (OSGi Compendium §105.7). */
  public static final String METATYPE = "OSGI-INF/metatype/";

  /** For each bundle, the Metatype documents of each of its versions, the newest first. */
  private final Map<String, Deque<List<byte[]>>> byBundle = new LinkedHashMap<>();

  private final Set<String> releasedJars = new HashSet<>();

  /**
   * Takes the build's copy of the Metatype of every bundle, also of those that a slim image leaves
   * out, so that one file is valid for every feature. Each document follows a line {@code ==
   * BUNDLE.jar SIZE}.
   */
  public void addRelease(Path file) throws IOException {
    Map<String, List<byte[]>> documents = new TreeMap<>();
    for (String part : Files.readString(file).split("\n== ", -1)) {
      String[] lines = part.split("\n", 2);
      releasedJars.add(lines[0]);
      if (lines.length == 2) {
        documents
            .computeIfAbsent(lines[0].split("\\.jar", 2)[0], bundle -> new ArrayList<>())
            .add(lines[1].getBytes(UTF_8));
      }
    }
    documents.forEach(this::add);
  }

  /** Takes a jar unless it is the release's. One that cannot be read will not run either. */
  public void addJar(Path file) {
    if (releasedJars.contains(file.getFileName() + " " + file.toFile().length())) {
      return;
    }
    try (JarFile jar = new JarFile(file.toFile(), false)) {
      List<byte[]> documents = new ArrayList<>();
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith(METATYPE) && !entry.isDirectory()) {
          documents.add(jar.getInputStream(entry).readAllBytes());
        }
      }
      Manifest manifest = Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new);
      String clause = manifest.getMainAttributes().getValue("Bundle-SymbolicName");
      add(String.valueOf(clause).split(";", 2)[0].strip(), documents);
    } catch (IOException e) {
      warn(file, e);
    }
  }

  /**
   * Takes a bundle's Metatype documents in place of those of its earlier version. A bundle built
   * for 0.1.0 declares nothing for the file, and so keeps the options of the one that it replaces.
   */
  public void add(String bundle, List<byte[]> documents) {
    byBundle.computeIfAbsent(bundle, name -> new ArrayDeque<>()).push(documents);
  }

  /** By type. The options of the bundle that is named like the PID come first. */
  public List<SectionDeclaration> sections() {
    List<SectionDeclaration> parts = new ArrayList<>();
    byBundle.forEach((bundle, versions) -> parts.addAll(newestDeclarations(bundle, versions)));
    parts.sort(Comparator.comparing(part -> !part.bundle().equals(part.pid())));
    Map<String, SectionDeclaration> byType = new TreeMap<>();
    for (SectionDeclaration part : parts) {
      byType.merge(part.type(), part, SectionDeclaration::with);
    }
    return List.copyOf(byType.values());
  }

  private static List<SectionDeclaration> newestDeclarations(
      String bundle, Deque<List<byte[]>> versions) {
    List<SectionDeclaration> declared = new ArrayList<>();
    for (List<byte[]> documents : versions) {
      for (byte[] document : documents) {
        try {
          declared.addAll(MetatypeReader.read(bundle, document));
        } catch (IOException e) {
          warn(bundle, e);
        }
      }
      if (!declared.isEmpty()) {
        break;
      }
    }
    return declared;
  }

  private static void warn(Object bundle, IOException e) {
    LoggerFactory.getLogger(ConfigSchema.class)
        .warn("cannot read the options of {}: {}", bundle, e.getMessage());
  }
}
