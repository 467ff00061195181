package org.lanspan.update.internal.overlay;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.lanspan.testkit.JarDraft;

/** A state folder and a firmware. Bundles are written as in "a 1.0.0". */
final class Gateway {
  final Path state;
  Overlay overlay;
  Boot.Resolver resolver = index -> true;

  private final Path jars;
  private Firmware firmware = new Firmware(Map.of());

  Gateway(Path folder) throws IOException {
    state = Files.createDirectories(folder.resolve("state"));
    jars = Files.createDirectories(folder.resolve("jars"));
    overlay = new Overlay(state);
    flash("a 1.0.0", "b 1.0.0");
  }

  /** Each image differs from the last, whatever its versions. */
  void flash(String... bundles) throws IOException {
    Map<String, BundleJar> shipped = new TreeMap<>();
    build(bundles).forEach(jar -> shipped.put(jar.name(), jar));
    firmware = new Firmware(shipped);
  }

  void update(String... bundles) throws IOException {
    List<BundleJar> delivered = build(bundles);
    Index next = overlay.read().with(delivered, firmware);
    overlay.store(next, delivered);
    overlay.commit(next);
  }

  void rollBack(String name) throws IOException {
    Index index = overlay.read();
    overlay.commit(index.without(index.current().get(name)::equals));
  }

  void prove() throws IOException {
    overlay.commit(overlay.read().withStarts(Index.PROVEN));
  }

  /** What a start runs, as read from the jars themselves. */
  List<String> boot() throws IOException {
    Index index = new Boot(overlay, firmware, resolver).begin();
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
      JarDraft draft = JarDraft.bundle(words[0], words[1]);
      built.add(BundleJar.read(draft.header("Build", "" + firmware.fingerprint()).writeIn(jars)));
    }
    return built;
  }
}
