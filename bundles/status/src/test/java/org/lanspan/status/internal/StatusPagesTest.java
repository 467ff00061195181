package org.lanspan.status.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.lanspan.api.control.Json;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.Inspector;
import org.lanspan.api.status.StatusItem;
import org.lanspan.status.internal.http.HttpRequest;
import org.lanspan.status.internal.http.HttpResponse;
import org.lanspan.status.internal.http.HttpStatus;
import org.lanspan.testkit.VirtualClock;

class StatusPagesTest {
  private final VirtualClock clock = new VirtualClock();
  private final Queue<Runnable> queued = new ArrayBlockingQueue<>(BackgroundResponses.MAX_WAITING);
  private final List<String> calls = new ArrayList<>();
  private final List<HttpResponse> responses = new ArrayList<>();
  private final BackgroundResponses background =
      new BackgroundResponses(this::enqueue, Runnable::run);
  private Inspector inspector = new Recording();
  private final StatusPages pages =
      new StatusPages(
          clock, () -> inspector, new CounterHistory(clock, List::of), background, background);

  private final class Recording implements Inspector {
    @Override
    public List<StatusItem> items() {
      calls.add("items");
      return List.of();
    }

    @Override
    public Json services() {
      return new Json();
    }

    @Override
    public void survey() {
      calls.add("survey");
    }

    @Override
    public Json why(String name, String from) {
      throw name.isEmpty() ? new IllegalArgumentException("no name") : new IllegalStateException();
    }
  }

  @Test
  void reportIsMadeOnceASecondHoweverManyAsk() {
    ask("/status.json");
    get("/status.json");
    clock.advance(CachedResponse.KEEP_MILLIS - 1);
    get("/status.json");
    assertThat(calls).containsExactly("items");
    assertThat(responses).extracting(HttpResponse::status).hasSize(3).containsOnly(HttpStatus.OK);

    clock.advance(1);
    get("/status.json");
    assertThat(calls).hasSize(2);
  }

  @Test
  void linksAreAskedOnceAMinuteAndOnlyWhileSomebodyLooks() {
    get("/metrics");
    assertThat(calls).doesNotContain("survey");
    calls.clear();

    get("/services.json");
    clock.advance(StatusPages.SURVEY_MILLIS - 1);
    get("/services.json");
    clock.advance(10 * StatusPages.SURVEY_MILLIS);
    assertThat(calls).containsExactly("survey");

    get("/services.json");
    assertThat(calls).hasSize(2);
  }

  @Test
  void waitingIsBounded() {
    for (int i = 0; i < 10 * CachedResponse.MAX_WAITING; i++) {
      ask("/metrics");
    }
    for (int i = 0; i < 10 * BackgroundResponses.MAX_WAITING; i++) {
      ask("/why.json");
    }

    assertThat(responses)
        .extracting(HttpResponse::status)
        .hasSize(9 * CachedResponse.MAX_WAITING + 37)
        .containsOnly(HttpStatus.UNAVAILABLE);
    assertThat(background.overloaded).as("the report has one of the four places").isEqualTo(37);

    responses.clear();
    queued.remove().run();
    assertThat(responses)
        .extracting(HttpResponse::status)
        .hasSize(CachedResponse.MAX_WAITING)
        .containsOnly(HttpStatus.OK);
    assertThat(calls).containsExactly("items");
  }

  @Test
  void mistakeIsExplainedAndAFailureIsAnswered() {
    HttpResponse mistake = get("/why.json");
    assertThat(mistake.status()).isEqualTo(HttpStatus.BAD_REQUEST);
    assertThat(UTF_8.decode(mistake.body()).toString()).isEqualTo("no name\n");

    ask("/why.json", Map.of("name", "x"));
    queued.remove().run();
    assertThat(responses.get(1).status()).isEqualTo(HttpStatus.UNAVAILABLE);
  }

  @Test
  void pageLoadsWithoutControlAndOnlyItsOwnFilesAreServed() {
    inspector = null;

    assertThat(get("/").status()).isEqualTo(HttpStatus.OK);
    assertThat(get("/status.json").status()).isEqualTo(HttpStatus.UNAVAILABLE);
    assertThat(get("/Pages.class").status()).isEqualTo(HttpStatus.NOT_FOUND);
  }

  @Test
  void reportThatEndsAfterTheCloseLeavesNoTimer() {
    ask("/metrics");
    pages.close();
    queued.remove().run();

    assertThat(clock.pendingTimers()).isZero();
  }

  private void enqueue(Runnable task) {
    if (!queued.offer(task)) {
      throw new RejectedExecutionException();
    }
  }

  private void ask(String path) {
    ask(path, Map.of());
  }

  private void ask(String path, Map<String, String> query) {
    pages.answer(new HttpRequest(false, path, query, "a"), Addresses.parse("::1"), responses::add);
  }

  private HttpResponse get(String path) {
    ask(path);
    while (!queued.isEmpty()) {
      queued.remove().run();
    }
    return responses.get(responses.size() - 1);
  }
}
