package org.lanspan.control.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.status.StatusItem;

class StatusOutputTest {
  @Test
  void textPutsProblemsFirstAndMergesWhatSeveralBundlesSay() {
    StatusReport report =
        report(
            bundle("dns"),
            StatusItem.of("unanswered", "x.iot.home.arpa")
                .fact("client", "10.0.0.2")
                .fact("type", "A")
                .fact("reason", "nobody answered")
                .gauge("age_seconds", 3),
            StatusItem.of("hidden", "TV on iot").fact("reason", "only link-local"),
            StatusItem.of("control", "/state").counter("dropped", 0),
            StatusItem.of("link", "iot").fact("state", "up").counter("heard", 0),
            StatusItem.of("link", "iot").counter("sent", 4).problem("nothing was heard"));

    assertThat(String.join("\n", StatusText.of(report)))
        .isEqualTo(
            """
            Problems
              link iot: nothing was heard

            link iot
              state  up
              sent 4

            bundles
              org.lanspan.dns 1.0.0

            hidden from clients
              NAME       REASON
              TV on iot  only link-local

            last queries with no answer
              AGE  CLIENT    TYPE  NAME             REASON
              3 s  10.0.0.2  A     x.iot.home.arpa  nobody answered""");
  }

  @Test
  void jsonKeepsZeroCountersAndEscapesText() {
    StatusReport report = report(StatusItem.of("link", "a\"\\\n").counter("heard", 0));

    assertThat(StatusItem.json(report.items()).toString())
        .isEqualTo(
            """
            {"healthy":true,"problems":[],"items":[{"kind":"link","name":"a\\"\\\\\\u000a",\
            "facts":{},"counters":{"heard":0},"gauges":{},"problems":[]}]}""");
  }

  @Test
  void notReadyUntilTheServerAndEveryZoneAreUp() {
    StatusReport report = report(bundle("dns"), bundle("proxy"), StatusItem.of("zone", "iot"));

    assertThat(new StartupReadiness(report, List.of("iot")).awaited())
        .containsExactly("the DNS server", "the zone of iot");
  }

  @Test
  void readyNamesAnAddressThatIsStillAwaited() {
    StartupReadiness readiness =
        new StartupReadiness(
            report(
                bundle("dns"),
                bundle("proxy"),
                StatusItem.of("zone", "iot").fact("zone", "iot.home.arpa"),
                StatusItem.of("listener", "[::1]:53").fact("state", "listening"),
                StatusItem.of("listener", "10.0.0.1:53").fact("state", "waiting")),
            List.of("iot"));

    assertThat(readiness.awaited()).isEmpty();
    assertThat(readiness.summary())
        .isEqualTo("lanspan: ready on [::1]:53 for iot.home.arpa; not yet on 10.0.0.1:53");
  }

  @Test
  void aRelayedLinkIsAwaitedOnlyDuringItsFirstAttempt() {
    StatusReport report =
        report(
            StatusItem.of("link", "attic").fact("state", "connecting"),
            StatusItem.of("link", "cellar").fact("state", "down"));

    assertThat(new StartupReadiness(report, List.of("attic", "cellar")).awaited())
        .containsExactly("the relay of attic");
  }

  @Test
  void aFeatureWithoutAServerDoesNotWaitForOne() {
    assertThat(new StartupReadiness(report(bundle("link")), List.of("iot")).awaited()).isEmpty();
  }

  private static StatusItem.Builder bundle(String name) {
    return StatusItem.of("bundle", "org.lanspan." + name)
        .fact("version", "1.0.0")
        .fact("state", "active");
  }

  private static StatusReport report(StatusItem.Builder... items) {
    return StatusMerger.of(Stream.of(items).map(StatusItem.Builder::build).toList());
  }
}
