package org.lanspan.runtime.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.lanspan.wire.SafeText;

/** Writes lines that cannot act on a terminal, and only so many a second. */
final class LogLines {
  static final int LINES_PER_SECOND = 50;
  static final int MAX_CHARACTERS = 2000;

  private final Consumer<String> out;
  private final LongSupplier millis;
  private final Executor inOneSecond;
  private long secondStart;
  private int written;
  private long dropped;

  LogLines(Consumer<String> out, LongSupplier millis, Executor inOneSecond) {
    this.out = out;
    this.millis = millis;
    this.inOneSecond = inOneSecond;
    secondStart = millis.getAsLong();
  }

  static LogLines onStandardError() {
    return new LogLines(
        System.err::println,
        () -> NANOSECONDS.toMillis(System.nanoTime()),
        task -> CompletableFuture.delayedExecutor(1, SECONDS, Runnable::run).execute(task));
  }

  /** The line is not even worded if it is dropped. */
  void write(Supplier<String> line) {
    if (admit()) {
      String text = line.get();
      if (text.length() > MAX_CHARACTERS) {
        text = text.substring(0, MAX_CHARACTERS) + "...";
      }
      // Names arrive escaped already, so a backslash stays single.
      out.accept(SafeText.of(text.getBytes(UTF_8)).replace("\\\\", "\\"));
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
    if (dropped++ == 0) {
      inOneSecond.execute(() -> out.accept("WARN log: dropped " + takeDropped() + " lines"));
    }
    return false;
  }

  private synchronized long takeDropped() {
    long count = dropped;
    dropped = 0;
    return count;
  }
}
