import static java.nio.charset.StandardCharsets.UTF_8;

import aQute.bnd.header.Parameters;
import aQute.bnd.osgi.Domain;
import aQute.bnd.osgi.repository.XMLResourceGenerator;
import aQute.bnd.osgi.resource.ResourceBuilder;
import java.io.File;
import java.io.Reader;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.osgi.resource.Resource;

/**
 * Writes an OSGi repository index for each resolved feature, with the jars' places in the
 * distribution; and beside that folder, the files of all commands and of all options. Arguments:
 * the folder of features, the folder to write to, and the class path.
 */
final class IndexFeatures {
  public static void main(String[] args) throws Exception {
    Map<String, Resource> bundles = new HashMap<>();
    StringBuilder commands = new StringBuilder();
    Map<String, String> options = new TreeMap<>();
    for (String entry : args[2].split(File.pathSeparator)) {
      Domain manifest = entry.endsWith(".jar") ? Domain.domain(new File(entry)) : null;
      if (manifest != null && manifest.getBundleSymbolicName() != null) {
        bundles.put(manifest.getBundleSymbolicName().getKey(), describe(Path.of(entry), manifest));
        commands.append(commandsLine(Path.of(entry), manifest));
        options.put(shippedAs(Path.of(entry)), metatype(Path.of(entry)));
      }
    }
    Path output = Files.createDirectories(Path.of(args[1]));
    Files.writeString(output.resolveSibling("commands"), commands);
    Files.writeString(output.resolveSibling("options"), String.join("", options.values()));
    try (DirectoryStream<Path> features = Files.newDirectoryStream(Path.of(args[0]), "*.bndrun")) {
      for (Path feature : features) {
        String name = feature.getFileName().toString().replace(".bndrun", "");
        // The increment is otherwise the time of the build.
        XMLResourceGenerator index =
            new XMLResourceGenerator().name("Lanspan " + name).increment(1);
        for (String bundle : bundlesOf(feature).keySet()) {
          index.resource(Objects.requireNonNull(bundles.get(bundle), bundle));
        }
        index.indent(2).save(output.resolve(name + ".xml").toFile());
      }
    }
  }

  private static Parameters bundlesOf(Path feature) throws Exception {
    Properties resolved = new Properties();
    try (Reader in = Files.newBufferedReader(feature)) {
      resolved.load(in);
    }
    return new Parameters(resolved.getProperty("-runbundles"));
  }

  /** The launcher reads this in place of the manifest of a jar that has this name and size. */
  private static String commandsLine(Path jar, Domain manifest) throws Exception {
    Parameters commands = manifest.getProvideCapability();
    commands.keySet().removeIf(namespace -> !namespace.startsWith("lanspan.command"));
    return shippedAs(jar) + " " + Files.size(jar) + "\t" + commands + "\n";
  }

  /** As {@code ConfigSchema.addRelease} reads it. */
  private static String metatype(Path file) throws Exception {
    String heading = "\n== " + shippedAs(file) + " " + Files.size(file);
    StringBuilder text = new StringBuilder();
    try (JarFile jar = new JarFile(file.toFile())) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches("OSGI-INF/metatype/org\\.lanspan\\..*\\.xml")) {
          text.append(heading + "\n" + new String(jar.getInputStream(entry).readAllBytes(), UTF_8));
        }
      }
    }
    return text.isEmpty() ? heading : text.toString();
  }

  private static String shippedAs(Path jar) {
    return jar.getFileName().toString().replaceFirst("-[0-9].*\\.jar$", ".jar");
  }

  private static Resource describe(Path jar, Domain manifest) throws Exception {
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar));
    ResourceBuilder resource = new ResourceBuilder();
    resource.addManifest(manifest);
    resource.addContentCapability(
        URI.create("../bundles/" + shippedAs(jar)),
        HexFormat.of().formatHex(digest),
        Files.size(jar),
        "application/vnd.osgi.bundle");
    return resource.build();
  }
}
