package org.lanspan.runtime;

import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.runtime.container.BootBundles;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.FelixContainer;
import org.lanspan.runtime.container.ScratchFolder;
import org.lanspan.runtime.container.StateFolder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs Lanspan in the launcher's process: locks the state folder, starts Felix, sends it commands,
 * reloads on SIGHUP and stops on a signal. It speaks to its own bundles through the control socket,
 * so it holds none of their classes and each can be replaced.
 */
final class RunningInstance implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RunningInstance.class);

  private final Path statePath;
  private final Closeable stateLock;
  private final ScratchFolder scratch;
  private final ControlClient control;
  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private final CompletableFuture<Boolean> ready = new CompletableFuture<>();
  private final CompletableFuture<Integer> exitStatus = new CompletableFuture<>();
  private @Nullable FelixContainer container;
  private @Nullable BootWatchdog watchdog;
  private volatile boolean signalled;

  RunningInstance(Path statePath, ScratchFolder scratch) throws IOException {
    PosixSignals.on("TERM", this::stopOnSignal);
    PosixSignals.on("INT", this::stopOnSignal);
    PosixSignals.on("HUP", this::reload);
    this.statePath = statePath;
    this.scratch = scratch;
    stateLock = StateFolder.claim(statePath);
    control = new ControlClient(statePath);
  }

  /** Starts the bundles, and prints the ready line once the links are served. */
  void start(BootBundles bundles, ConfigSource source, List<String> links) throws IOException {
    Map<String, String> properties = new HashMap<>(source.properties());
    properties.put(ControlCommand.STATE_FOLDER, statePath.toString());
    properties.put(
        ConfigSchema.RELEASE_FILE, Distribution.installed().optionDeclarations().toString());
    properties.putAll(bundles.properties());
    if (bundles.unproven()) {
      watchdog = new BootWatchdog(statePath);
      watchdog.begin();
    }
    container = new FelixContainer(scratch.path(), properties, List.of());
    container.start(bundles.jars(), bundle -> true, () -> end(FAILED));
    started.complete(null);
    inBackground(() -> announce(links));
  }

  /** Waits for the ready line, and returns false if there will be none. */
  boolean awaitReady() {
    return ready.join();
  }

  /** Runs a command and returns its exit status, or the instance's if that ends first. */
  int send(ControlRequest request) {
    return CompletableFuture.supplyAsync(
            () -> control.send(request, System.out::println, this::warn),
            RunningInstance::inBackground)
        .applyToEither(exitStatus, status -> status)
        .join();
  }

  /** Returns this exit status, unless there was a reason to stop already. */
  int endWith(int status) {
    end(status);
    return awaitEnd();
  }

  /** Waits for a reason to stop, and returns the exit status. */
  int awaitEnd() {
    return exitStatus.join();
  }

  @Override
  public void close() throws IOException {
    end(DONE);
    try (stateLock) {
      if (watchdog != null && signalled) {
        watchdog.uncountStart();
      }
      if (container != null) {
        container.close();
      }
    }
  }

  private void announce(List<String> links) {
    // Failing to learn that it is ready is no reason to stop an instance that may be serving.
    int status = send(new ControlRequest("ready", links, Map.of()));
    ready.complete(status == DONE && !exitStatus.isDone());
  }

  static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "lanspan-launcher");
    thread.setDaemon(true);
    thread.start();
  }

  private void warn(String line) {
    if (!exitStatus.isDone()) {
      System.err.println(line);
    }
  }

  private void reload() {
    started.join();
    control.send(
        ControlRequest.of("reload"), line -> LOG.info("{}", line), line -> LOG.error("{}", line));
  }

  private void stopOnSignal() {
    signalled = true;
    end(DONE);
  }

  private void end(int status) {
    exitStatus.complete(status);
    ready.complete(false);
  }
}
