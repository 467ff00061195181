package org.lanspan.update.internal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.update.overlay.BundleJar;

/**
 * Makes private copies of the jars given to {@code bundle update} and checks their signatures, so
 * that what was checked is what is installed.
 */
final class StagedJars implements Closeable {
  static final int MAX_JAR_BYTES = 4 << 20;
  static final int MAX_BYTES = 16 << 20;

  private final Path folder;
  private final List<Path> copies = new ArrayList<>();
  private long bytes;

  StagedJars(Path folder) {
    this.folder = folder;
  }

  /** Copies the files and checks their signatures. */
  List<BundleJar> receive(List<Path> files, JarSignatureCheck signers)
      throws UpdateRefusedException {
    List<BundleJar> jars = new ArrayList<>();
    for (Path file : files) {
      try {
        Path copy = copy(file);
        signers.check(copy);
        BundleJar jar = BundleJar.read(copy);
        if (jars.stream().anyMatch(other -> other.name().equals(jar.name()))) {
          throw new UpdateRefusedException(jar.name() + " is given twice");
        }
        jars.add(jar);
      } catch (NoSuchFileException e) {
        throw new UpdateRefusedException(file + ": there is no such file");
      } catch (AccessDeniedException e) {
        String user = System.getProperty("user.name");
        throw new UpdateRefusedException(
            file + ": the instance's user (" + user + ") cannot read it; put it in /tmp");
      } catch (IOException | UpdateRefusedException e) {
        throw new UpdateRefusedException(file + ": " + e.getMessage());
      }
    }
    return jars;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : copies) {
      Files.deleteIfExists(copy);
    }
  }

  private Path copy(Path file) throws IOException, UpdateRefusedException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new UpdateRefusedException("it is not a file");
    }
    bytes += attributes.size();
    if (attributes.size() > MAX_JAR_BYTES || bytes > MAX_BYTES) {
      throw new UpdateRefusedException(
          "it is too large: a jar may have %d MB, and an update %d MB"
              .formatted(MAX_JAR_BYTES >> 20, MAX_BYTES >> 20));
    }
    Path copy = Files.createDirectories(folder).resolve(copies.size() + ".jar");
    copies.add(copy);
    try (FileChannel in = FileChannel.open(file);
        FileChannel out = FileChannel.open(copy, CREATE, TRUNCATE_EXISTING, WRITE)) {
      // Past the heap, and no more than was counted, though the file may be growing.
      for (long done = 0, step = 1; step > 0; done += step) {
        step = in.transferTo(done, attributes.size() - done, out);
      }
    }
    return copy;
  }
}
