package org.lanspan.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.config.schema.ConfigSchema;

/** Reads text as a configuration file, with the shipped schema. */
final class SampleFiles {
  /** From a copy of the bundles' Metatype, which {@code DeclaredOptionsIT} keeps current. */
  static final ConfigSchema SHIPPED = shipped();

  private SampleFiles() {}

  private static ConfigSchema shipped() {
    ConfigSchema schema = new ConfigSchema();
    try {
      schema.addRelease(Path.of("src/test/resources/shipped-metatype.txt"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return schema;
  }

  static ConfigFile of(String text) {
    return of(text.getBytes(UTF_8), List.of(), List.of());
  }

  static ConfigFile of(byte[] bytes, List<String> links, List<String> listen) {
    try {
      Path file = Files.write(Files.createTempFile("lanspan", ".conf"), bytes);
      try {
        ConfigFile read =
            ConfigFile.read(new ConfigSource(Optional.of(file), links, listen), SHIPPED);
        return new ConfigFile("f", read.schema(), read.sections(), read.problems());
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Properties by PID. Fails if there is an error. */
  static Map<String, Map<String, Object>> configurations(ConfigFile settings) {
    if (!settings.problems().isEmpty()) {
      throw new AssertionError(settings.errors());
    }
    Map<String, Map<String, Object>> byPid = new LinkedHashMap<>();
    for (ConfigSection section : settings.sections()) {
      byPid.put(section.pid(), section.properties());
    }
    return byPid;
  }
}
