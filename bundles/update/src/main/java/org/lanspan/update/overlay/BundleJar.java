package org.lanspan.update.overlay;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/**
 * A bundle's jar file, with the name and version from its manifest.
 *
 * @param checksum finds damage, not forgery. A digest would load the security providers at boot.
 */
public record BundleJar(Path file, String name, Version version, long checksum) {
  /** A symbolic name (OSGi Core §1.3.2), which is also safe as part of a file's name. */
  static final String NAME = "[A-Za-z0-9_-][A-Za-z0-9_.-]{0,127}";

  public static BundleJar read(Path file) throws IOException {
    Attributes headers = headers(file);
    String name =
        ManifestHeader.pathOf(
            Objects.toString(headers.getValue(Constants.BUNDLE_SYMBOLICNAME), ""));
    if (!name.matches(NAME)) {
      throw new IOException("it is not a bundle: it has no valid Bundle-SymbolicName");
    }
    if (headers.getValue(Constants.FRAGMENT_HOST) != null) {
      throw new IOException("it is a fragment; only whole bundles can be installed");
    }
    try {
      Version version = Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION));
      return new BundleJar(file, name, version, checksum(file));
    } catch (IllegalArgumentException e) {
      throw new IOException("its Bundle-Version is not valid", e);
    }
  }

  /** A header of the jar's manifest; empty if it has none. */
  public static String header(Path file, String name) throws IOException {
    return Objects.toString(headers(file).getValue(name), "");
  }

  private static Attributes headers(Path file) throws IOException {
    try (JarFile jar = new JarFile(file.toFile(), false)) {
      Manifest manifest = jar.getManifest();
      return manifest == null ? new Attributes() : manifest.getMainAttributes();
    }
  }

  /** As Felix installs it without a copy. Felix undoes percent escapes, and no others. */
  public static String location(Path file) {
    return "reference:file:" + file.toString().replace("%", "%25");
  }

  static long checksum(Path file) throws IOException {
    CRC32 sum = new CRC32();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return sum.getValue();
  }

  @Override
  public String toString() {
    return name + " " + version;
  }
}
