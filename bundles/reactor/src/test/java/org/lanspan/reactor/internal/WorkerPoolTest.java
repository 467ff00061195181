package org.lanspan.reactor.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Worker;

class WorkerPoolTest {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final CompletableFuture<String> gate = new CompletableFuture<>();
  private SelectorLoop loop;
  private WorkerPool pool;
  private Worker.Lane lane;

  @BeforeEach
  void start() throws IOException {
    loop = new SelectorLoop(() -> false);
    pool = new WorkerPool(loop);
    lane = pool.lane("disk", 2);
  }

  @AfterEach
  void stop() {
    gate.complete("");
    pool.close();
    loop.close();
  }

  @Test
  void workRunsOffTheLoopAndItsCallbackOnIt() {
    loop.run(
        () ->
            lane.submit(
                () -> Thread.currentThread().getName(),
                name -> events.add(name + " " + Thread.currentThread().getName()),
                e -> {}));
    assertThat(settled()).containsExactly("lanspan-worker lanspan-loop");
  }

  @Test
  void aFullLaneRefusesAtOnceAndKeepsItsOrder() {
    submit(lane, gate::get);
    submit(lane, () -> "second");
    submit(lane, () -> "third");
    assertThat(events).containsExactly("disk is busy");
    gate.complete("first");
    assertThat(settled()).containsExactly("disk is busy", "first", "second");
    assertThat(loop.call(pool::status).get(0).counters()).containsEntry("disk_rejected", 1L);
  }

  @Test
  void aBlockedLaneDoesNotHoldUpAnother() {
    submit(lane, gate::get);
    submit(pool.lane("signing", 1), () -> "signed");
    await().until(() -> events.contains("signed"));
  }

  @Test
  void cancelledWorkNeverRunsAndFreesItsPlace() {
    submit(lane, gate::get);
    loop.run(submit(lane, () -> String.valueOf(events.add("ran")))::cancel);
    submit(lane, () -> "third");
    gate.complete("first");
    assertThat(settled()).containsExactly("first", "third");
  }

  @Test
  void aFailureIsReportedAndTheLaneGoesOn() {
    submit(
        lane,
        () -> {
          throw new NoClassDefFoundError("missing");
        });
    submit(lane, () -> "next");
    assertThat(settled()).containsExactly("java.lang.NoClassDefFoundError: missing", "next");
  }

  @Test
  void aClosedLaneCallsNobodyBack() {
    submit(lane, gate::get);
    submit(lane, () -> "second");
    loop.run(lane::close);
    gate.complete("first");
    assertThat(settled()).isEmpty();
  }

  private Cancellable submit(Worker.Lane to, Callable<String> work) {
    return loop.call(() -> to.submit(work, events::add, e -> events.add(e.getMessage())));
  }

  private List<String> settled() {
    lane.drain();
    return loop.call(() -> List.copyOf(events));
  }
}
