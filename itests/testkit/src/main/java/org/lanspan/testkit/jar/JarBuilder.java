package org.lanspan.testkit.jar;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Builds a jar in memory, from nothing or by changing a bundle. */
public final class JarBuilder {
  private final Map<String, byte[]> entries = new LinkedHashMap<>();

  private JarBuilder() {}

  public static JarBuilder of(Path jar) throws IOException {
    JarBuilder draft = new JarBuilder();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        draft.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    return draft;
  }

  /** A bundle with nothing in it. */
  public static JarBuilder bundle(String symbolicName, String version) throws IOException {
    return new JarBuilder()
        .put(JarFile.MANIFEST_NAME, "Manifest-Version: 1.0\n".getBytes(UTF_8))
        .header("Bundle-ManifestVersion", "2")
        .header("Bundle-SymbolicName", symbolicName)
        .version(version);
  }

  public JarBuilder put(String name, byte[] content) {
    entries.put(name, content);
    return this;
  }

  public JarBuilder remove(String name) {
    Objects.requireNonNull(entries.remove(name), name);
    return this;
  }

  public JarBuilder version(String version) throws IOException {
    return header("Bundle-Version", version);
  }

  public String header(String name) throws IOException {
    return Objects.requireNonNullElse(manifest().getMainAttributes().getValue(name), "");
  }

  public JarBuilder header(String name, String value) throws IOException {
    Manifest manifest = manifest();
    manifest.getMainAttributes().putValue(name, value);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    manifest.write(bytes);
    return put(JarFile.MANIFEST_NAME, bytes.toByteArray());
  }

  /** Adds a clause to a header. */
  public JarBuilder clause(String name, String clause) throws IOException {
    return header(name, header(name).isEmpty() ? clause : header(name) + "," + clause);
  }

  /** Adds a {@link FaultyComponent} that takes its orders from that file. */
  public JarBuilder withFaultyComponent(Path orders) throws IOException {
    String type = FaultyComponent.class.getName();
    try (InputStream code = FaultyComponent.class.getResourceAsStream("FaultyComponent.class")) {
      put(type.replace('.', '/') + ".class", Objects.requireNonNull(code).readAllBytes());
    }
    String description =
        """
        <component xmlns="http://www.osgi.org/xmlns/scr/v1.4.0" name="faulty" init="1">
          <implementation xmlns="" class="%s"/>
          <property xmlns="" name="orders" value="%s"/>
        </component>
        """
            .formatted(type, orders);
    return put("OSGI-INF/faulty.xml", description.getBytes(UTF_8))
        .clause("Service-Component", "OSGI-INF/faulty.xml");
  }

  /** Writes it to a new file, which anyone can read. */
  public Path writeIn(Path folder) throws IOException {
    Path file = folder.resolve(UUID.randomUUID() + ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return file;
  }

  private Manifest manifest() throws IOException {
    return new Manifest(
        new ByteArrayInputStream(Objects.requireNonNull(entries.get(JarFile.MANIFEST_NAME))));
  }
}
