package org.lanspan.status.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.control.Json;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.Inspector;
import org.lanspan.api.status.StatusItem;
import org.lanspan.status.internal.http.HttpHandler;
import org.lanspan.status.internal.http.HttpRequest;
import org.lanspan.status.internal.http.HttpResponse;
import org.lanspan.status.internal.http.HttpStatus;

/**
 * Answers each HTTP path of the status page with its file, JSON report or metrics. Nothing here
 * changes anything.
 */
final class StatusPages implements HttpHandler {
  /** Half the life of an SRV record, so that an open page keeps its services. */
  static final long SURVEY_MILLIS = 60_000;

  private static final HttpResponse NOT_FOUND =
      HttpResponse.error(HttpStatus.NOT_FOUND, "No such page.");

  private interface Report {
    HttpResponse make(Inspector inspector) throws InterruptedException;
  }

  private final Map<String, HttpResponse> assets =
      Map.of(
          "/", asset("index.html", "text/html"),
          "/page.css", asset("page.css", "text/css"),
          "/icon.svg", asset("icon.svg", "image/svg+xml"),
          "/page.js", asset("page.js", "text/javascript"),
          "/dom.js", asset("dom.js", "text/javascript"),
          "/health.js", asset("health.js", "text/javascript"),
          "/services.js", asset("services.js", "text/javascript"));

  private final Scheduler clock;
  private final Supplier<@Nullable Inspector> inspector;
  private final CounterHistory history;
  private final BackgroundResponses asking;
  private final CachedResponse status;
  private final CachedResponse services;
  private final CachedResponse metrics;
  private long surveyedAt = Scheduler.NEVER;

  /**
   * @param asking for what waits for the links, and so must not hold up the reports
   */
  StatusPages(
      Scheduler clock,
      Supplier<@Nullable Inspector> inspector,
      CounterHistory history,
      BackgroundResponses reporting,
      BackgroundResponses asking) {
    this.clock = clock;
    this.inspector = inspector;
    this.history = history;
    this.asking = asking;
    status = new CachedResponse(clock, reporting, work(it -> json(StatusItem.json(it.items()))));
    services = new CachedResponse(clock, reporting, work(it -> json(it.services())));
    metrics = new CachedResponse(clock, reporting, work(StatusPages::metrics));
  }

  @Override
  public void answer(HttpRequest request, InetAddress client, Consumer<HttpResponse> reply) {
    switch (request.path()) {
      case "/metrics" -> metrics.get(reply);
      case "/status.json" -> status.get(reply);
      case "/rates.json" -> reply.accept(json(history.json()));
      case "/client.json" -> reply.accept(json(new Json().with("address", Addresses.text(client))));
      case "/why.json" -> asking.submit(work(it -> why(it, request.query())), reply);
      case "/services.json" -> {
        services.get(reply);
        surveyIfDue();
      }
      default -> reply.accept(assets.getOrDefault(request.path(), NOT_FOUND));
    }
  }

  void close() {
    List.of(status, services, metrics).forEach(CachedResponse::close);
  }

  /** The caches hold only what was overheard or asked for, which on a quiet link is little. */
  private void surveyIfDue() {
    if (clock.now() - surveyedAt >= SURVEY_MILLIS) {
      surveyedAt = clock.now();
      asking.submit(work(StatusPages::survey), response -> {});
    }
  }

  private static HttpResponse metrics(Inspector inspector) throws InterruptedException {
    String text = PrometheusMetrics.of(inspector.items());
    return new HttpResponse(HttpStatus.OK, PrometheusMetrics.TYPE, text);
  }

  private static HttpResponse survey(Inspector inspector) throws InterruptedException {
    inspector.survey();
    return json(new Json());
  }

  private static HttpResponse why(Inspector inspector, Map<String, String> query)
      throws InterruptedException {
    try {
      return json(inspector.why(query.getOrDefault("name", ""), query.getOrDefault("from", "")));
    } catch (IllegalArgumentException e) {
      return HttpResponse.error(HttpStatus.BAD_REQUEST, String.valueOf(e.getMessage()));
    }
  }

  private Callable<HttpResponse> work(Report report) {
    return () -> {
      Inspector current = inspector.get();
      return current == null
          ? HttpResponse.unavailable("The control or diagnosis bundle is not running.")
          : report.make(current);
    };
  }

  private static HttpResponse json(Json body) {
    return new HttpResponse(HttpStatus.OK, "application/json", body + "\n");
  }

  private static HttpResponse asset(String name, String type) {
    try (InputStream in =
        Objects.requireNonNull(StatusPages.class.getResourceAsStream(name), name)) {
      return new HttpResponse(HttpStatus.OK, type, new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
