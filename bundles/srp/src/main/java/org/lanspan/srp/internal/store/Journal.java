package org.lanspan.srp.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegistryChange;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads and writes the file of SRP registrations: changes are appended, and it is rewritten when it
 * has doubled. It blocks, so it is not for the loop, and one thread uses it at a time.
 */
public final class Journal {
  /** What the file may grow by, besides doubling, before it is rewritten. */
  public static final int SLACK_BYTES = 64 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);

  /**
   * What was found.
   *
   * @param damage for the operator, if there was any
   * @param failure why the file cannot be written, if that is known already
   */
  public record Opened(
      List<RegisteredHost> hosts, Optional<String> damage, Optional<String> failure) {}

  private final Path file;
  private final JournalDisk disk;
  private final InstantSource wallClock;
  private long clockOffset;
  private long length;
  private long rewriteAt;
  private boolean toSetAside;
  private @Nullable String unreadable;

  public Journal(Path file, JournalDisk disk, InstantSource wallClock) {
    this.file = file;
    this.disk = disk;
    this.wallClock = wallClock;
  }

  public Opened open(long now) {
    JournalReader found;
    try {
      found = JournalReader.of(file);
    } catch (IOException e) {
      unreadable = "cannot read it (" + cause(e) + "); mend that and restart";
      return new Opened(
          List.of(), Optional.empty(), Optional.of(describe(new IOException(unreadable))));
    }
    List<RegisteredHost> hosts = found.hosts(now, wallClock.instant());
    clockOffset = found.runningMillis() - now;
    length = found.length();
    rewriteAt =
        2 * hosts.stream().mapToLong(h -> line(RegistryChange.put(h), now).length).sum()
            + SLACK_BYTES;
    toSetAside = found.damagedLines() > 0;
    Optional<String> damage = Optional.empty();
    if (toSetAside) {
      damage =
          Optional.of(
              "%s was damaged or of a later format: %d lines were unreadable and %d hosts were kept; the file is set aside as %s"
                  .formatted(file, found.damagedLines(), hosts.size(), aside().getFileName()));
    }
    try {
      if (toSetAside) {
        rewrite(hosts, now, false);
      } else if (found.hasTail()) {
        // The mark of an orderly stop must go before a refresh makes the stored times untrue.
        disk.writeAt(file, length, new byte[0]);
      }
      return new Opened(hosts, damage, Optional.empty());
    } catch (IOException e) {
      return new Opened(hosts, damage, Optional.of(describe(e)));
    }
  }

  /**
   * Stores all of the changes, or throws and stores none.
   *
   * @param hosts the registry before them, in case the file is rewritten
   */
  void write(List<RegistryChange> changes, List<RegisteredHost> hosts, long now)
      throws IOException {
    if (length == 0 || toSetAside || Files.notExists(file) || Files.size(file) < length) {
      rewrite(hosts, now, false);
    } else if (length >= rewriteAt) {
      compact(hosts, now);
    }
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    changes.forEach(change -> lines.writeBytes(line(change, now)));
    try {
      disk.writeAt(file, length, lines.toByteArray());
    } catch (IOException e) {
      try {
        disk.writeAt(file, length, new byte[0]);
      } catch (IOException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
    length += lines.size();
  }

  /** Stores the exact times, so that the next registrar need not lengthen any lease. */
  public void stop(List<RegisteredHost> hosts, long now) {
    try {
      if (!hosts.isEmpty()) {
        rewrite(hosts, now, true);
      }
    } catch (IOException e) {
      LOG.warn("{}; running leases will begin anew", describe(e));
    }
  }

  String describe(Exception failure) {
    return "cannot write " + file + ": " + cause(failure);
  }

  /** A change may still fit where a second copy of the registry does not. */
  private void compact(List<RegisteredHost> hosts, long now) throws IOException {
    try {
      rewrite(hosts, now, false);
    } catch (IOException e) {
      if (length == 0) {
        throw e;
      }
      rewriteAt = length + SLACK_BYTES;
    }
  }

  private void rewrite(List<RegisteredHost> hosts, long now, boolean stopping) throws IOException {
    if (unreadable != null) {
      throw new IOException(unreadable);
    }
    if (toSetAside) {
      setAside();
    }
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    lines.writeBytes(JournalLine.HEADER.getBytes(ISO_8859_1));
    hosts.forEach(host -> lines.writeBytes(line(RegistryChange.put(host), now)));
    if (stopping) {
      lines.writeBytes(line(JournalLine.STOP, now));
    }
    try {
      disk.replace(file, lines.toByteArray());
    } catch (IOException e) {
      // If the new file got into place all the same, the old length means nothing in it.
      if (Files.exists(file) && Files.size(file) == lines.size()) {
        length = 0;
      }
      throw e;
    }
    toSetAside = false;
    length = lines.size();
    rewriteAt = 2 * length + SLACK_BYTES;
  }

  /**
   * A link needs no room and reads no bad block, and the file stays until its successor is safe.
   */
  private void setAside() throws IOException {
    if (Files.exists(file)) {
      Files.deleteIfExists(aside());
      try {
        Files.createLink(aside(), file);
      } catch (FileSystemException | UnsupportedOperationException noHardLinks) {
        Files.copy(file, aside());
      }
    }
  }

  private Path aside() {
    return file.resolveSibling(file.getFileName() + ".damaged");
  }

  private byte[] line(RegistryChange change, long now) {
    RegistryChange stored = change.withLeases(lease -> lease.shifted(clockOffset));
    return new JournalLine(now + clockOffset, wallClock.instant().getEpochSecond(), stored)
        .text()
        .getBytes(ISO_8859_1);
  }

  private static String cause(Exception failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    return failure instanceof FileSystemException e && e.getReason() != null
        ? e.getReason()
        : String.valueOf(failure.getMessage());
  }
}
