package org.lanspan.sleep.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.loop.Worker;
import org.lanspan.crypto.DurableFiles;

/**
 * Reads and writes the file that holds the {@link AddressProofs}. A burst of changes is written
 * twice at most.
 */
final class AddressProofFile {
  static final long PAUSE_MILLIS = 10_000;

  private final Scheduler clock;
  private final Worker.Lane lane;
  private final Path path;
  private @Nullable String unwritten;
  private @Nullable String problem;
  private boolean busy;
  private Cancellable pause = Cancellable.DONE;

  AddressProofFile(Scheduler clock, Worker.Lane lane, Path path) {
    this.clock = clock;
    this.lane = lane;
    this.path = path;
  }

  /** Not for the loop. */
  String read() {
    try {
      return Files.readString(path, ISO_8859_1);
    } catch (NoSuchFileException none) {
      return "";
    } catch (IOException e) {
      problem = "cannot read " + path + ": " + e.getMessage();
      return "";
    }
  }

  void write(String text) {
    unwritten = text;
    if (!busy) {
      flush();
    }
  }

  /** Hands the lane what is not yet written. Drain and close the lane next. */
  void stop() {
    pause.cancel();
    String text = unwritten;
    if (text != null) {
      lane.submit(() -> replace(text), written -> {}, failure -> {});
    }
    unwritten = null;
  }

  /** After the lane is closed, since a write that ends starts a pause. */
  void close() {
    pause.cancel();
  }

  Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  private void flush() {
    String text = unwritten;
    unwritten = null;
    busy = text != null;
    if (text != null) {
      lane.submit(
          () -> replace(text),
          written -> ended(null),
          failure -> {
            unwritten = unwritten == null ? text : unwritten;
            String cause = failure.getMessage();
            ended("cannot write " + path + ", so a restart would forget who sleeps: " + cause);
          });
    }
  }

  private void ended(@Nullable String failure) {
    problem = failure;
    pause = clock.after(PAUSE_MILLIS, this::flush);
  }

  private Path replace(String text) throws IOException {
    DurableFiles.replace(path, text.getBytes(ISO_8859_1));
    return path;
  }
}
