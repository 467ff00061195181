package org.lanspan.update.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.update.overlay.BundleJar;
import org.lanspan.update.overlay.OverlayFolder;
import org.lanspan.update.overlay.OverlayIndex;
import org.lanspan.update.overlay.ResolveCheck;
import org.lanspan.update.overlay.ShippedBundles;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/**
 * Checks one update, rollback or reset, stores its jars, and runs its {@link UpdateTransaction}. It
 * holds the overlay's lock.
 */
final class OverlayUpdater implements Closeable {
  /** What the launcher has on its class path. */
  private static final Set<String> FIRMWARE_ONLY =
      Set.of("org.apache.felix.framework", Constants.SYSTEM_BUNDLE_SYMBOLICNAME, "slf4j.api");

  private static final int MAX_BUNDLES = 128;

  private final BundleContext framework;
  private final Path scratch;
  private final Duration timeout;
  private final OverlayFolder overlay;
  private final ShippedBundles firmware;
  private final Closeable lock;
  private final Set<String> installed;

  /**
   * Takes the lock.
   *
   * @param framework the system bundle's context, which outlasts this bundle's
   */
  OverlayUpdater(BundleContext framework, Path scratch, Duration timeout)
      throws IOException, UpdateRefusedException {
    String shipped = framework.getProperty(ShippedBundles.FOLDER);
    String state = framework.getProperty(ControlCommand.STATE_FOLDER);
    if (shipped == null || state == null) {
      throw new UpdateRefusedException(
          "only `lanspan run`, with a state folder that it can write, takes updates");
    }
    this.framework = framework;
    this.scratch = scratch;
    this.timeout = timeout;
    overlay = new OverlayFolder(Path.of(state));
    firmware = ShippedBundles.in(Path.of(shipped));
    lock =
        overlay
            .tryLock()
            .orElseThrow(() -> new UpdateRefusedException("another change is under way"));
    installed = BundleSwap.installed(framework).keySet();
  }

  UpdateOutcome update(List<Path> files, JarSignatureCheck signers, boolean force)
      throws IOException, UpdateRefusedException, InterruptedException {
    OverlayIndex index = overlay.read();
    Map<String, BundleJar> before = running(index);
    Map<String, BundleJar> after = new TreeMap<>(before);
    try (StagedJars staged = new StagedJars(scratch.resolve("staged"))) {
      List<BundleJar> jars = staged.receive(files, signers);
      for (BundleJar jar : jars) {
        checkReplaceable(jar);
        BundleJar old = after.put(jar.name(), jar);
        if (old != null && jar.version().compareTo(old.version()) < 0 && !force) {
          throw new UpdateRefusedException(
              jar + " is older than the running " + old.version() + "; --force installs it anyway");
        }
      }
      if (after.size() > MAX_BUNDLES) {
        throw new UpdateRefusedException("there would be more than " + MAX_BUNDLES + " bundles");
      }
      checkResolves(after);
      OverlayIndex next = forgetNotes(index).with(jars, firmware);
      try {
        overlay.store(next, jars);
        return new UpdateTransaction(framework, timeout, before, after)
            .run(true, () -> overlay.commit(next));
      } finally {
        overlay.sweep();
      }
    }
  }

  UpdateOutcome rollBack(List<String> names)
      throws IOException, UpdateRefusedException, InterruptedException {
    OverlayIndex index = overlay.read();
    Set<OverlayIndex.Entry> gone = new HashSet<>();
    for (String name : names) {
      OverlayIndex.Entry entry = index.current().get(name);
      if (entry == null) {
        throw new UpdateRefusedException(name + " has no update to roll back");
      }
      gone.add(entry);
    }
    return goBack(index, index.without(gone::contains));
  }

  UpdateOutcome reset() throws IOException, UpdateRefusedException, InterruptedException {
    return goBack(overlay.read(), OverlayIndex.EMPTY);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private UpdateOutcome goBack(OverlayIndex index, OverlayIndex earlier)
      throws IOException, UpdateRefusedException, InterruptedException {
    Map<String, BundleJar> after = running(earlier);
    checkResolves(after);
    forgetNotes(index);
    return new UpdateTransaction(framework, timeout, running(index), after)
        .run(false, () -> overlay.commit(earlier.withoutNotes()));
  }

  /** Before the swap, so that a successor of this bundle does not read them. */
  private OverlayIndex forgetNotes(OverlayIndex index) throws IOException {
    if (!index.dropped().isEmpty()) {
      overlay.commit(index.withoutNotes());
    }
    return index.withoutNotes();
  }

  private Map<String, BundleJar> running(OverlayIndex index) {
    return overlay.select(index, firmware, installed::contains);
  }

  private void checkReplaceable(BundleJar jar) throws UpdateRefusedException {
    if (FIRMWARE_ONLY.contains(jar.name())) {
      throw new UpdateRefusedException(
          jar.name() + " is part of the launcher, and only comes with the firmware");
    }
    if (firmware.bundles().containsKey(jar.name()) && !installed.contains(jar.name())) {
      throw new UpdateRefusedException(jar.name() + " is not in the feature that is running");
    }
  }

  private void checkResolves(Map<String, BundleJar> set)
      throws IOException, UpdateRefusedException {
    String exports = framework.getProperty(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA);
    List<String> obstacles =
        new ResolveCheck(scratch.resolve("resolve"), exports).obstacles(set.values());
    if (!obstacles.isEmpty()) {
      throw new UpdateRefusedException(
          "the bundles would not resolve: " + UpdateMessages.firstFew(obstacles));
    }
  }
}
