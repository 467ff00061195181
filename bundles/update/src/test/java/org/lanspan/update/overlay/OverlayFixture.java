package org.lanspan.update.overlay;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.lanspan.testkit.jar.JarBuilder;

/** A state folder and a firmware. Bundles are written as in "a 1.0.0". */
final class OverlayFixture {
  final Path state;
  OverlayFolder overlay;
  BootSelection.Resolver resolver = index -> true;

  private final Path jars;
  private ShippedBundles firmware = new ShippedBundles(Map.of());

  OverlayFixture(Path folder) throws IOException {
    state = Files.createDirectories(folder.resolve("state"));
    jars = Files.createDirectories(folder.resolve("jars"));
    overlay = new OverlayFolder(state);
    flash("a 1.0.0", "b 1.0.0");
  }

  /** Each image differs from the last, whatever its versions. */
  void flash(String... bundles) throws IOException {
    Map<String, BundleJar> shipped = new TreeMap<>();
    build(bundles).forEach(jar -> shipped.put(jar.name(), jar));
    firmware = new ShippedBundles(shipped);
  }

  void update(String... bundles) throws IOException {
    List<BundleJar> delivered = build(bundles);
    OverlayIndex next = overlay.read().with(delivered, firmware);
    overlay.store(next, delivered);
    overlay.commit(next);
  }

  void rollBack(String name) throws IOException {
    OverlayIndex index = overlay.read();
    overlay.commit(index.without(index.current().get(name)::equals));
  }

  void prove() throws IOException {
    overlay.commit(overlay.read().withStarts(OverlayIndex.PROVEN));
  }

  /** What a start runs, as read from the jars themselves. */
  List<String> boot() throws IOException {
    OverlayIndex index = new BootSelection(overlay, firmware, resolver).begin();
    List<String> running = new ArrayList<>();
    for (BundleJar jar : overlay.select(index, firmware, name -> true).values()) {
      running.add(BundleJar.read(jar.file()).toString());
    }
    return running;
  }

  Path stored(String file) {
    return state.resolve("updates").resolve(file);
  }

  private List<BundleJar> build(String... bundles) throws IOException {
    List<BundleJar> built = new ArrayList<>();
    for (String bundle : bundles) {
      String[] words = bundle.split(" ", -1);
      JarBuilder draft = JarBuilder.bundle(words[0], words[1]);
      built.add(BundleJar.read(draft.header("Build", "" + firmware.fingerprint()).writeIn(jars)));
    }
    return built;
  }
}
