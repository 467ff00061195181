package org.lanspan.srp.internal.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.lanspan.srp.internal.registry.Lease;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.Registry;

/** Rebuilds the registrations from a {@link Journal} at start, skipping damaged lines. */
public final class JournalReader {
  /** Far more than the largest change. */
  private static final int MAX_LINE_BYTES = 1 << 20;

  private final Registry registry = new Registry();
  private JournalLine last = new JournalLine(0, 0, JournalLine.STOP);
  private long read;
  private long length;
  private boolean stopped;
  private int damagedLines;

  private JournalReader() {}

  /** Throws if the file is there but cannot be opened. */
  public static JournalReader of(Path file) throws IOException {
    JournalReader reader = new JournalReader();
    try (InputStream in = Files.newInputStream(file)) {
      reader.readAll(in);
    } catch (NoSuchFileException e) {
      // Nothing has been registered yet.
    }
    return reader;
  }

  /** Where the next line belongs: before a torn line or the mark of an orderly stop. */
  public long length() {
    return length;
  }

  boolean hasTail() {
    return length < read;
  }

  public int damagedLines() {
    return damagedLines;
  }

  long runningMillis() {
    return last.runningMillis();
  }

  /**
   * The hosts on today's clock. The time for which nothing ran is never counted against a lease,
   * since no clock can be trusted to tell it. It only makes updates look older, for TSR.
   */
  public List<RegisteredHost> hosts(long now, Instant wallClock) {
    long shift = now - last.runningMillis();
    long downtime = Math.max(0, wallClock.getEpochSecond() - last.unixSeconds()) * 1000;
    boolean exact = stopped && damagedLines == 0;
    UnaryOperator<Lease> restore =
        stored -> {
          Lease lease = stored.shifted(shift);
          // Refreshes are not stored, so after a crash there may have been one just before it.
          return (exact ? lease : lease.refreshedAt(now)).receivedAt(lease.receivedAt() - downtime);
        };
    return registry.hosts().stream().map(host -> host.withLeases(restore)).toList();
  }

  private void readAll(InputStream in) {
    StringBuilder line = new StringBuilder();
    byte[] buffer = new byte[8192];
    try {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        for (int i = 0; i < count; i++) {
          line.append((char) (buffer[i] & 0xFF));
          if (buffer[i] == '\n' || line.length() == MAX_LINE_BYTES) {
            take(line.toString());
            line.setLength(0);
          }
        }
      }
    } catch (IOException badBlock) {
      damagedLines++;
    }
    read += line.length();
    if (!JournalLine.looksTorn(line.toString())) {
      damagedLines++;
    }
  }

  private void take(String text) {
    boolean first = read == 0;
    read += text.length();
    stopped = false;
    if (!first || !text.equals(JournalLine.HEADER)) {
      JournalLine.read(text).ifPresentOrElse(this::take, () -> damagedLines++);
    }
    if (!stopped && text.endsWith("\n")) {
      length = read;
    }
  }

  private void take(JournalLine line) {
    last = line;
    stopped = line.change().equals(JournalLine.STOP);
    registry.apply(line.change());
  }
}
