package org.lanspan.update.internal;

import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.api.status.StatusItem;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs {@code bundle update}, {@code rollback} and {@code reset}, and prints and counts their
 * outcomes.
 */
final class BundleChangeCommands {
  private static final Logger LOG = LoggerFactory.getLogger(BundleChangeCommands.class);

  private interface Change {
    UpdateOutcome make(OverlayUpdater updater)
        throws IOException, UpdateRefusedException, InterruptedException;
  }

  private final Bundle self;
  private final BundleContext framework;
  private final AtomicLong done = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private final AtomicLong undone = new AtomicLong();
  private volatile List<Path> trust = List.of();
  private volatile Duration timeout = Duration.ZERO;

  BundleChangeCommands(Bundle self, BundleContext framework) {
    this.self = self;
    this.framework = framework;
  }

  void configure(List<Path> trust, Duration timeout) {
    this.trust = trust;
    this.timeout = timeout;
  }

  int update(Invocation call) throws InterruptedException {
    List<Path> files = call.arguments().stream().map(Path::of).toList();
    return run(
        call,
        "updated",
        updater -> updater.update(files, JarSignatureCheck.trusting(trust), call.has("--force")));
  }

  int rollBack(Invocation call) throws InterruptedException {
    Set<String> known = BundleSwap.installed(framework).keySet();
    List<String> names =
        call.arguments().stream().map(name -> UpdateMessages.fullName(name, known)).toList();
    return run(call, "rolled back", updater -> updater.rollBack(names));
  }

  int reset(Invocation call) throws InterruptedException {
    return run(call, "reset", OverlayUpdater::reset);
  }

  StatusItem.Builder describe(StatusItem.Builder item) {
    return item.counter("changes", done.get())
        .counter("refused", refused.get())
        .counter("undone", undone.get());
  }

  private int run(Invocation call, String verb, Change change) throws InterruptedException {
    ClassPreloader.load(self);
    UpdateOutcome outcome;
    try (OverlayUpdater updater =
        new OverlayUpdater(framework, self.getDataFile("").toPath(), timeout)) {
      outcome = change.make(updater);
    } catch (IOException | UpdateRefusedException e) {
      refused.incrementAndGet();
      String reason =
          e instanceof UpdateRefusedException ? e.getMessage() : "cannot read or store it: " + e;
      return fail(call, "refused", reason + "; nothing has changed");
    }
    if (outcome instanceof UpdateOutcome.Done result) {
      done.incrementAndGet();
      return succeed(call, verb, result);
    }
    if (outcome instanceof UpdateOutcome.Undone result) {
      undone.incrementAndGet();
      String now =
          result.remaining().isEmpty()
              ? "the old bundles are serving again"
              : "the old bundles are back, but " + UpdateMessages.firstFew(result.remaining());
      return fail(call, "undone", UpdateMessages.firstFew(result.faults()) + "; " + now);
    }
    return halt(call, ((UpdateOutcome.Stuck) outcome).reason());
  }

  private static int succeed(Invocation call, String verb, UpdateOutcome.Done result) {
    result.changes().forEach(change -> LOG.info("{} {}", verb, change));
    if (call.json()) {
      Json report = new Json().with("outcome", "done").with("changes", result.changes());
      call.print(report.with("restarted", result.restarted()).toString());
    } else if (result.changes().isEmpty()) {
      call.print(verb + ": no running bundle has changed");
    } else {
      result.changes().forEach(change -> call.print(verb + " " + change));
    }
    return DONE;
  }

  private static int fail(Invocation call, String outcome, String reason) {
    String line = UpdateMessages.printable(outcome + ": " + reason);
    LOG.warn("{}", line);
    if (call.json()) {
      call.print(new Json().with("outcome", outcome).with("reason", reason).toString());
    }
    call.error("lanspan: " + line);
    return FAILED;
  }

  /** Java cannot end a thread that hangs. Nothing was stored, so the next start has the old set. */
  private static int halt(Invocation call, String reason) throws InterruptedException {
    try {
      return fail(call, "stuck", reason + "; exiting, to be started again with the old bundles");
    } finally {
      // The log is written in the background.
      Thread.sleep(200);
      Runtime.getRuntime().halt(FAILED);
    }
  }
}
