package org.lanspan.update.overlay;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.lanspan.crypto.DurableFiles;
import org.lanspan.update.overlay.OverlayIndex.Entry;
import org.slf4j.LoggerFactory;

/**
 * Reads, writes and locks the folder of bundle updates, which are booted in place of the shipped
 * jars. A jar counts only once the index names it, no named jar is ever written, and the index is
 * replaced in one step: so power loss leaves the old set or the new.
 */
public final class OverlayFolder {
  private static final String INDEX = "index";
  private static final int MAX_INDEX_BYTES = 64 * 1024;

  /** Every way in which the folder is changed, so that a test can cut the power at each. */
  interface Disk {
    default void replace(Path file, byte[] content) throws IOException {
      DurableFiles.replace(file, content);
    }

    default void delete(Path file) throws IOException {
      Files.deleteIfExists(file);
    }
  }

  private final Path folder;
  private final Disk disk;

  public OverlayFolder(Path state) {
    this(state, new Disk() {});
  }

  OverlayFolder(Path state, Disk disk) {
    this.folder = state.resolve("updates");
    this.disk = disk;
  }

  /** False on a gateway that was never updated. */
  public boolean exists() {
    return Files.isDirectory(folder);
  }

  public OverlayIndex read() throws IOException {
    try (InputStream in = Files.newInputStream(folder.resolve(INDEX))) {
      return IndexFormat.read(in.readNBytes(MAX_INDEX_BYTES));
    } catch (NoSuchFileException e) {
      return OverlayIndex.EMPTY;
    }
  }

  /**
   * The sole right to change the overlay, or empty if another has it. It is a file's lock because
   * the launcher, the bundle and the bundle's successor share no object.
   */
  public Optional<Closeable> tryLock() throws IOException {
    FileChannel channel = FileChannel.open(folder.resolveSibling("updates.lock"), CREATE, WRITE);
    boolean locked = false;
    try {
      locked = channel.tryLock() != null;
      return locked ? Optional.of(channel) : Optional.empty();
    } catch (OverlappingFileLockException e) {
      return Optional.empty();
    } finally {
      if (!locked) {
        channel.close();
      }
    }
  }

  /**
   * The jars that run with this index, by name.
   *
   * @param inFeature which of the shipped bundles run
   */
  public Map<String, BundleJar> select(
      OverlayIndex index, ShippedBundles shipped, Predicate<String> inFeature) {
    Map<String, BundleJar> jars = new TreeMap<>(shipped.bundles());
    index.current().forEach((name, entry) -> jars.put(name, jarOf(entry)));
    jars.keySet().removeIf(name -> shipped.bundles().containsKey(name) && !inFeature.test(name));
    return jars;
  }

  /** Writes the jars of the index's last update. Until {@link #commit} they have no effect. */
  public void store(OverlayIndex next, Collection<BundleJar> jars) throws IOException {
    for (BundleJar jar : jars) {
      Entry entry = new Entry(next.lastUpdate(), jar.name(), jar.version(), jar.checksum());
      disk.replace(jarOf(entry).file(), Files.readAllBytes(jar.file()));
    }
  }

  /** From here on the gateway boots this set. */
  public void commit(OverlayIndex index) throws IOException {
    disk.replace(folder.resolve(INDEX), IndexFormat.write(index));
    sweep();
  }

  /** Drops every update. It makes no file, so root may do it for another user's instance. */
  public void erase() throws IOException {
    if (exists()) {
      disk.delete(folder.resolve(INDEX));
      DurableFiles.syncFolderOf(folder.resolve(INDEX));
      sweep();
    }
  }

  /** Removes the files that the stored index does not name. What stays only takes room. */
  public void sweep() {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      Set<String> named = new HashSet<>(Set.of(INDEX));
      read().entries().forEach(entry -> named.add(entry.fileName()));
      for (Path file : files) {
        if (!named.contains(file.getFileName().toString())) {
          disk.delete(file);
        }
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(OverlayFolder.class)
          .debug("cannot tidy {}: {}", folder, e.toString());
    }
  }

  boolean isIntact(Entry entry) {
    try {
      return BundleJar.checksum(jarOf(entry).file()) == entry.checksum();
    } catch (IOException e) {
      return false;
    }
  }

  private BundleJar jarOf(Entry entry) {
    return new BundleJar(
        folder.resolve(entry.fileName()), entry.name(), entry.version(), entry.checksum());
  }
}
