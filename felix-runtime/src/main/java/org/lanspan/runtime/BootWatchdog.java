package org.lanspan.runtime;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.update.overlay.OverlayFolder;
import org.lanspan.update.overlay.OverlayIndex;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks that the bundles come up on the first start after an update. A set that is sound after a
 * while is marked proven. One that is not ends the process, so that a hang counts against it as a
 * crash does.
 */
final class BootWatchdog {
  private static final Logger LOG = LoggerFactory.getLogger(BootWatchdog.class);
  private static final int SECONDS_TO_LAST = Integer.getInteger("org.lanspan.probation.least", 60);
  private static final int SECONDS_TO_ANSWER =
      Integer.getInteger("org.lanspan.probation.most", 180);

  private final OverlayFolder overlay;
  private final ControlClient control;
  private final CountDownLatch over = new CountDownLatch(1);
  private volatile String fault = "the bundles do not answer";

  BootWatchdog(Path state) {
    overlay = new OverlayFolder(state);
    control = new ControlClient(state);
  }

  void begin() {
    tryEachSecond(SECONDS_TO_LAST, this::markProvenIfHealthy);
    // The operator may be repairing it: a change under way is waited for, and ends the watch.
    tryEachSecond(SECONDS_TO_ANSWER, () -> changeStartCount(this::halt));
  }

  /** The operator stopped the instance, which says nothing against the bundles. */
  void uncountStart() {
    if (over.getCount() > 0) {
      over.countDown();
      changeStartCount(starts -> starts - 1);
    }
  }

  private boolean markProvenIfHealthy() {
    return control.send(ControlRequest.of("bundle check"), line -> {}, line -> fault = line) == DONE
        && changeStartCount(starts -> OverlayIndex.PROVEN);
  }

  private int halt(int starts) {
    System.err.println("lanspan: exiting, as the updated bundles did not come up: " + fault);
    Runtime.getRuntime().halt(FAILED);
    return starts;
  }

  /** Changes the count unless another set was stored meanwhile. False if one is being stored. */
  private boolean changeStartCount(IntUnaryOperator change) {
    try {
      Optional<Closeable> free = overlay.tryLock();
      if (free.isEmpty()) {
        return false;
      }
      try (Closeable lock = free.get()) {
        OverlayIndex index = overlay.read();
        if (index.starts() > 0) {
          overlay.commit(index.withStarts(change.applyAsInt(index.starts())));
        }
      }
    } catch (IOException e) {
      LOG.warn("cannot note how this start went: {}", e.toString());
    }
    return true;
  }

  /** In the background, from the delay on, until this attempt or another has ended the watch. */
  private void tryEachSecond(int delaySeconds, BooleanSupplier attempt) {
    RunningInstance.inBackground(
        () -> {
          try {
            for (int wait = delaySeconds; !over.await(wait, SECONDS); wait = 1) {
              if (attempt.getAsBoolean()) {
                over.countDown();
              }
            }
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
  }
}
