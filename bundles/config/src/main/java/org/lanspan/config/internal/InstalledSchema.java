package org.lanspan.config.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.config.schema.ConfigSchema;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gathers the schema of a running instance from its bundles. Shipped bundles count even if their
 * feature does not run, so that one file is valid for every feature.
 */
final class InstalledSchema {
  private static final Logger LOG = LoggerFactory.getLogger(InstalledSchema.class);

  private InstalledSchema() {}

  static ConfigSchema of(BundleContext context) {
    List<Path> shipped = shipped(context.getProperty(ConfigSchema.SHIPPED_FOLDER));
    ConfigSchema schema = ConfigSchema.of(shipped);
    for (Bundle bundle : context.getBundles()) {
      try {
        if (shipped.stream().noneMatch(jar -> bundle.getLocation().endsWith(":" + jar))) {
          schema.add(String.valueOf(bundle.getSymbolicName()), documents(bundle));
        }
      } catch (IOException | IllegalStateException uninstalledMeanwhile) {
        LOG.warn("cannot read the options of {}: {}", bundle, uninstalledMeanwhile.getMessage());
      }
    }
    return schema;
  }

  private static List<Path> shipped(@Nullable String folder) {
    File[] jars =
        folder == null ? null : new File(folder).listFiles((in, name) -> name.endsWith(".jar"));
    return jars == null ? List.of() : Stream.of(jars).map(File::toPath).sorted().toList();
  }

  private static List<byte[]> documents(Bundle bundle) throws IOException {
    List<byte[]> documents = new ArrayList<>();
    Enumeration<String> paths = bundle.getEntryPaths(ConfigSchema.METATYPE);
    while (paths != null && paths.hasMoreElements()) {
      try (InputStream in = bundle.getEntry(paths.nextElement()).openStream()) {
        documents.add(in.readAllBytes());
      }
    }
    return documents;
  }
}
