package org.lanspan.runtime.container;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.lanspan.update.internal.overlay.Boot;
import org.lanspan.update.internal.overlay.BundleJar;
import org.lanspan.update.internal.overlay.Firmware;
import org.lanspan.update.internal.overlay.Index;
import org.lanspan.update.internal.overlay.Overlay;
import org.lanspan.update.internal.overlay.Rehearsal;
import org.slf4j.LoggerFactory;

/**
 * The jars that an instance starts.
 *
 * @param properties the framework properties that let the {@code update} bundle change them
 * @param unproven whether it holds updates that have yet to last a start
 */
public record BootSet(List<Path> jars, Map<String, String> properties, boolean unproven) {
  /** Exactly these, with no updates now or later. */
  public static BootSet fixed(List<Path> jars) {
    return new BootSet(jars, Map.of(), false);
  }

  /** A feature's shipped jars with the stored updates over them. This counts as a start. */
  public static BootSet updated(List<Path> feature, Path state, Path scratch) {
    Path shipped = Distribution.installed().bundleFolder();
    Map<String, String> properties = Map.of(Firmware.FOLDER, shipped.toString());
    Overlay overlay = new Overlay(state);
    if (!overlay.exists()) {
      return new BootSet(feature, properties, false);
    }
    try {
      Firmware firmware = Firmware.in(shipped);
      Rehearsal rehearsal = new Rehearsal(scratch.resolve("rehearsal"), Container.SLF4J);
      Boot.Resolver resolver =
          index -> rehearsal.obstacles(select(overlay, index, firmware, feature)).isEmpty();
      Index index = new Boot(overlay, firmware, resolver).begin();
      List<Path> jars =
          select(overlay, index, firmware, feature).stream().map(BundleJar::file).toList();
      return new BootSet(jars, properties, index.starts() > 0);
    } catch (IOException e) {
      // A start that cannot be counted could crash for ever.
      LoggerFactory.getLogger(BootSet.class)
          .error("starting the shipped bundles, as the updates cannot be used: {}", e.toString());
      return fixed(feature);
    }
  }

  /** Whether an update has replaced this bundle. */
  public static boolean isUpdated(String symbolicName, Path state) {
    try {
      return new Overlay(state).read().current().containsKey(symbolicName);
    } catch (IOException e) {
      return false;
    }
  }

  private static Collection<BundleJar> select(
      Overlay overlay, Index index, Firmware firmware, List<Path> feature) {
    List<String> names =
        firmware.bundles().values().stream()
            .filter(jar -> feature.contains(jar.file()))
            .map(BundleJar::name)
            .toList();
    return overlay.select(index, firmware, names::contains).values();
  }
}
