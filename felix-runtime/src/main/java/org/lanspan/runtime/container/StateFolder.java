package org.lanspan.runtime.container;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;

/** Finds and locks the folder for what outlasts a restart. One instance holds it at a time. */
public final class StateFolder {
  private StateFolder() {}

  public static Path byDefault() {
    return byDefault(System.getenv(), System.getProperty("user.name", ""));
  }

  static Path byDefault(Map<String, String> environment, String user) {
    String chosen = environment.getOrDefault("LANSPAN_STATE", "");
    if (!chosen.isEmpty()) {
      return Path.of(chosen);
    }
    if (user.equals("root")) {
      return Path.of("/var/lib/lanspan");
    }
    // The XDG specification has a relative path ignored.
    String xdg = environment.getOrDefault("XDG_STATE_HOME", "");
    String home = environment.getOrDefault("HOME", System.getProperty("user.home", ""));
    return xdg.startsWith("/") ? Path.of(xdg, "lanspan") : Path.of(home, ".local/state/lanspan");
  }

  /**
   * Makes the folder if need be, and locks it. The lock ends with the process, however that ends.
   */
  public static Closeable claim(Path folder) throws IOException {
    FileChannel lock;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      }
      lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
    } catch (FileSystemException e) {
      throw new IOException(
          "cannot use the state folder " + folder + ": " + cause(e) + "; give --state DIR", e);
    }
    if (lock.tryLock() == null) {
      lock.close();
      throw new IOException(
          "already running with the state folder " + folder + "; stop it, or give --state DIR");
    }
    return lock;
  }

  /** Whether an instance holds the folder. */
  public static boolean isClaimed(Path folder) throws IOException {
    try (FileChannel lock = FileChannel.open(folder.resolve("lock"), WRITE)) {
      return lock.tryLock() == null;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /** Whether the folder belongs to the user who runs this. */
  public static boolean isOwn(Path folder) throws IOException {
    return Files.getOwner(folder).getName().equals(System.getProperty("user.name"));
  }

  /** Whether this client sees an instance's socket and not its files, as through a bind mount. */
  public static boolean hasOnlySocket(Path folder) {
    return Files.isDirectory(folder.resolve("control")) && !Files.exists(folder.resolve("lock"));
  }

  private static String cause(FileSystemException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "it is not a folder";
    }
    return e.getReason() == null ? "it cannot be made" : e.getReason();
  }
}
