package org.lanspan.runtime.container;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Random;
import org.slf4j.LoggerFactory;

/**
 * A private temporary folder in RAM that lasts as long as this process. One that a killed process
 * left is known by its free lock, and removed by the next to start.
 */
public final class ScratchFolder implements AutoCloseable {
  /** The system property that says where to make it. */
  private static final String PARENT = "org.lanspan.scratch";

  private static final String PREFIX = "lanspan-scratch-";
  private static final String LOCK = "lock";

  private final Path path;
  private final FileChannel lock;

  private ScratchFolder(Path path) throws IOException {
    this.path = path;
    // The file gets its name only once it is locked, so nobody takes the folder for abandoned.
    Path unnamed = path.resolve(LOCK + ".new");
    lock = FileChannel.open(unnamed, CREATE_NEW, WRITE);
    lock.lock();
    Files.move(unnamed, path.resolve(LOCK));
  }

  public static ScratchFolder create() throws IOException {
    String inRam = "/dev/shm";
    String usual = Files.isWritable(Path.of(inRam)) ? inRam : System.getProperty("java.io.tmpdir");
    Path parent = Path.of(System.getProperty(PARENT, usual));
    if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
      throw new IOException(
          "cannot write in " + parent + "; add -D" + PARENT + "=DIR to JAVA_OPTS");
    }
    ScratchFolder scratch = new ScratchFolder(newFolder(parent));
    scratch.removeAbandoned(parent);
    return scratch;
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      remove(path);
    }
  }

  /** {@code Files.createTempDirectory} would load the security providers, and keep them. */
  private static Path newFolder(Path parent) throws IOException {
    Random random = new Random();
    while (true) {
      try {
        return Files.createDirectory(
            parent.resolve(PREFIX + Long.toHexString(random.nextLong())),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      } catch (FileAlreadyExistsException e) {
        // Another name is drawn.
      }
    }
  }

  private void removeAbandoned(Path parent) throws IOException {
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
      for (Path folder : folders) {
        try {
          if (!folder.equals(path) && isOurs(folder)) {
            removeIfFree(folder);
          }
        } catch (IOException e) {
          // Its owner, or another that is starting, got there first.
          LoggerFactory.getLogger(ScratchFolder.class).debug("left {}: {}", folder, e.toString());
        }
      }
    }
  }

  private boolean isOurs(Path folder) throws IOException {
    return Files.isDirectory(folder, NOFOLLOW_LINKS)
        && Files.getOwner(folder, NOFOLLOW_LINKS).equals(Files.getOwner(path));
  }

  private static void removeIfFree(Path folder) throws IOException {
    try (FileChannel theirs = FileChannel.open(folder.resolve(LOCK), WRITE)) {
      if (theirs.tryLock() != null) {
        remove(folder);
      }
    }
  }

  private static void remove(Path path) throws IOException {
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
        for (Path child : children) {
          remove(child);
        }
      }
    }
    Files.deleteIfExists(path);
  }
}
