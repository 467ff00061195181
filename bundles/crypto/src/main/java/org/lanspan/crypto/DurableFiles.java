package org.lanspan.crypto;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;

/**
 * Writes files that only their owner can read (0600, in folders of 0700). When a call returns the
 * file is on the medium; power loss before that leaves what was there, never a part.
 */
public final class DurableFiles {
  private DurableFiles() {}

  /** Puts the content in place of the file's. One writer at a time. */
  public static void replace(Path file, byte[] content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    try {
      write(draft, content);
      Files.move(draft, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    syncFolderOf(file);
  }

  /** Writes the file unless there is one. Of writers that race, the first wins. */
  public static void createIfAbsent(Path file, byte[] content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID() + ".new");
    try {
      write(draft, content);
      leaveToFolderOwner(draft);
      publish(draft, file);
    } catch (FileAlreadyExistsException e) {
      if (!Files.exists(file)) {
        throw e;
      }
    } finally {
      Files.deleteIfExists(draft);
    }
    syncFolderOf(file);
  }

  /** Makes the creation, renaming or removal of the file last. */
  public static void syncFolderOf(Path file) throws IOException {
    try (FileChannel folder = FileChannel.open(folderOf(file), READ)) {
      folder.force(true);
    }
  }

  /** What root makes in a service's state folder must be readable by that service. */
  private static void leaveToFolderOwner(Path draft) throws IOException {
    if (Files.getAttribute(draft, "unix:uid", NOFOLLOW_LINKS).equals(0)) {
      Object owner = Files.getAttribute(folderOf(draft), "unix:uid");
      if (!owner.equals(0)) {
        Files.setAttribute(draft, "unix:uid", owner, NOFOLLOW_LINKS);
      }
    }
  }

  private static void publish(Path draft, Path file) throws IOException {
    try {
      Files.createLink(file, draft);
    } catch (FileSystemException | UnsupportedOperationException existsOrNoHardLinks) {
      Files.move(draft, file);
    }
  }

  private static void write(Path draft, byte[] content) throws IOException {
    createFolderOf(draft);
    Files.deleteIfExists(draft);
    try (FileChannel out = FileChannel.open(draft, Set.of(CREATE_NEW, WRITE), mode("rw-------"))) {
      // In slices, because the JDK keeps a native buffer as large as the largest write.
      for (int done = 0; done < content.length; ) {
        done += out.write(ByteBuffer.wrap(content, done, Math.min(16_384, content.length - done)));
      }
      out.force(true);
    }
  }

  private static void createFolderOf(Path file) throws IOException {
    Path folder = folderOf(file);
    if (!Files.isDirectory(folder)) {
      createFolderOf(folder);
      Files.createDirectories(folder, mode("rwx------"));
      syncFolderOf(folder);
    }
  }

  private static Path folderOf(Path file) {
    return Objects.requireNonNull(file.toAbsolutePath().getParent());
  }

  private static FileAttribute<?> mode(String permissions) {
    return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions));
  }
}
