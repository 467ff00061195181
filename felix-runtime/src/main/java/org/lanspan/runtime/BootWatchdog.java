package org.lanspan.runtime;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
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
    RunningInstance.inBackground(this::markProvenOnceHealthy);
    RunningInstance.inBackground(this::exitIfNeverHealthy);
  }

  /** The operator stopped the instance, which says nothing against the bundles. */
  void excuse() {
    if (over.getCount() > 0) {
      over.countDown();
      changeStartCount(starts -> starts - 1);
    }
  }

  private void markProvenOnceHealthy() {
    ControlRequest check = ControlRequest.of("bundle check");
    for (int wait = SECONDS_TO_LAST; !isOverWithin(wait); wait = 1) {
      if (control.send(check, line -> {}, line -> fault = line) == DONE
          && changeStartCount(starts -> OverlayIndex.PROVEN)) {
        over.countDown();
      }
    }
  }

  private void exitIfNeverHealthy() {
    // The operator may be mending it: a change under way is waited for, and ends the probation.
    for (int wait = SECONDS_TO_ANSWER; !isOverWithin(wait); wait = 1) {
      if (changeStartCount(this::halt)) {
        over.countDown();
      }
    }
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

  private boolean isOverWithin(int seconds) {
    try {
      return over.await(seconds, SECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }
}
