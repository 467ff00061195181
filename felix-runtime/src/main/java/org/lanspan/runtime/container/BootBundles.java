package org.lanspan.runtime.container;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.update.overlay.BootSelection;
import org.lanspan.update.overlay.BundleJar;
import org.lanspan.update.overlay.OverlayFolder;
import org.lanspan.update.overlay.OverlayIndex;
import org.lanspan.update.overlay.ResolveCheck;
import org.lanspan.update.overlay.ShippedBundles;
import org.slf4j.LoggerFactory;

/**
 * Chooses the jars that an instance starts, from the shipped ones and the stored updates, and reads
 * the options that they declare.
 *
 * @param properties the framework properties that let the {@code update} bundle change them
 * @param unproven whether it holds updates that have yet to last a start
 */
public record BootBundles(List<Path> jars, Map<String, String> properties, boolean unproven) {
  /** Exactly these, with no updates now or later. */
  public static BootBundles fixed(List<Path> jars) {
    return new BootBundles(jars, Map.of(), false);
  }

  /** A feature's shipped jars with the stored updates over them. This counts as a start. */
  public static BootBundles updated(List<Path> feature, Path state, Path scratch) {
    Path shipped = Distribution.installed().bundleFolder();
    Map<String, String> properties = Map.of(ShippedBundles.FOLDER, shipped.toString());
    OverlayFolder overlay = new OverlayFolder(state);
    if (!overlay.exists()) {
      return new BootBundles(feature, properties, false);
    }
    try {
      ShippedBundles firmware = ShippedBundles.in(shipped);
      ResolveCheck check = new ResolveCheck(scratch.resolve("resolve"), FelixContainer.SLF4J);
      BootSelection.Resolver resolver =
          index -> check.obstacles(select(overlay, index, firmware, feature)).isEmpty();
      OverlayIndex index = new BootSelection(overlay, firmware, resolver).begin();
      List<Path> jars =
          select(overlay, index, firmware, feature).stream().map(BundleJar::file).toList();
      return new BootBundles(jars, properties, index.starts() > 0);
    } catch (IOException e) {
      // A start that cannot be counted could crash for ever.
      LoggerFactory.getLogger(BootBundles.class)
          .error("starting the shipped bundles, as the updates cannot be used: {}", e.toString());
      return fixed(feature);
    }
  }

  /**
   * The jars of every feature that the next start would use, as far as is known without a
   * framework. It writes nothing, and gives the shipped jars to one who may not read the updates.
   */
  public static List<Path> preview(Distribution distribution, Path state) throws IOException {
    List<Path> shipped = distribution.bundles();
    OverlayFolder overlay = new OverlayFolder(state);
    try {
      if (!overlay.exists() || overlay.read().entries().isEmpty()) {
        return shipped;
      }
      ShippedBundles firmware = ShippedBundles.in(distribution.bundleFolder());
      OverlayIndex index = new BootSelection(overlay, firmware, any -> true).preview();
      return select(overlay, index, firmware, shipped).stream().map(BundleJar::file).toList();
    } catch (IOException e) {
      return shipped;
    }
  }

  /**
   * The options that the shipped bundles declare, and the updates that the next start would use.
   */
  public static ConfigSchema schema(Path state) throws IOException {
    Distribution distribution = Distribution.installed();
    DescriptorParsers.makeDefault();
    ConfigSchema schema = new ConfigSchema();
    schema.addRelease(distribution.optionDeclarations());
    preview(distribution, state).forEach(schema::addJar);
    return schema;
  }

  /** Whether an update has replaced this bundle. */
  public static boolean isUpdated(String symbolicName, Path state) {
    try {
      return new OverlayFolder(state).read().current().containsKey(symbolicName);
    } catch (IOException e) {
      return false;
    }
  }

  private static Collection<BundleJar> select(
      OverlayFolder overlay, OverlayIndex index, ShippedBundles firmware, List<Path> feature) {
    List<String> names =
        firmware.bundles().values().stream()
            .filter(jar -> feature.contains(jar.file()))
            .map(BundleJar::name)
            .toList();
    return overlay.select(index, firmware, names::contains).values();
  }
}
