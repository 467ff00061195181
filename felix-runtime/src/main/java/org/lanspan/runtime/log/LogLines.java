package org.lanspan.runtime.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.lanspan.wire.SafeText;

/** Writes log lines, with control characters made harmless, and only so many a second. */
final class LogLines {
  static final int LINES_PER_SECOND = 50;
  static final int MAX_CHARACTERS = 2000;

  private final Predicate<String> out;
  private final LongSupplier millis;
  private final Executor inOneSecond;
  private long secondStart;
  private int written;
  private long dropped;

  /** {@code out} returns false for a line that it has no room for. */
  LogLines(Predicate<String> out, LongSupplier millis, Executor inOneSecond) {
    this.out = out;
    this.millis = millis;
    this.inOneSecond = inOneSecond;
    secondStart = millis.getAsLong();
  }

  static LogLines onStandardError() {
    // Not System.err, whose lock a stalled write would hold.
    PrintStream stream = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    BackgroundOutput output = new BackgroundOutput(line -> stream.print(line + "\n"));
    Runtime.getRuntime().addShutdownHook(new Thread(output::finish));
    return new LogLines(
        output::offer,
        () -> NANOSECONDS.toMillis(System.nanoTime()),
        task -> CompletableFuture.delayedExecutor(1, SECONDS, Runnable::run).execute(task));
  }

  /** The line is not even formatted if it is dropped. */
  void write(Supplier<String> line) {
    if (admit()) {
      String text = line.get();
      if (text.length() > MAX_CHARACTERS) {
        text = text.substring(0, MAX_CHARACTERS) + "...";
      }
      // Names arrive escaped already, so a backslash stays single.
      if (!out.test(SafeText.of(text.getBytes(UTF_8)).replace("\\\\", "\\"))) {
        drop(1);
      }
    }
  }

  private synchronized boolean admit() {
    long now = millis.getAsLong();
    if (now - secondStart >= 1000) {
      secondStart = now;
      written = 0;
    }
    if (written < LINES_PER_SECOND) {
      written++;
      return true;
    }
    drop(1);
    return false;
  }

  private synchronized void drop(long lines) {
    if (dropped == 0) {
      inOneSecond.execute(this::reportDropped);
    }
    dropped += lines;
  }

  private synchronized void reportDropped() {
    long lines = dropped;
    dropped = 0;
    if (!out.test("WARN log: dropped " + lines + " lines")) {
      drop(lines);
    }
  }
}
