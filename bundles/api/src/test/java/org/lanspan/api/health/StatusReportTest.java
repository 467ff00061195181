package org.lanspan.api.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.health.StatusReport.Entry;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;

class StatusReportTest {
  @Test
  void theWordsAreThoseOfTheFirstRelease() {
    assertThat(words(ItemState.Link.values())).containsExactly("up", "connecting", "down");
    assertThat(words(ItemState.Listener.values()))
        .containsExactly("listening", "in_use", "waiting");
    assertThat(words(ItemState.Bundle.values()))
        .containsExactly("active", "starting", "stopping", "stopped", "unresolved");
  }

  @Test
  void aSourceThatKnowsOnlyWordsIsUnderstood() {
    StatusSource released =
        () ->
            List.of(
                StatusItem.of("link", "iot").fact("state", "up").build(),
                StatusItem.of("link", "mesh").fact("state", "dozing").build(),
                StatusItem.of("link", "lan").build(),
                StatusItem.of("relay", "attic").fact("state", "down").build());

    assertThat(StatusReport.collect(List.of(released)).links().map(Entry::state))
        .containsExactly(Optional.of(ItemState.Link.UP), Optional.empty(), Optional.empty());
  }

  @Test
  void aZoneHasAStateOnceItIsServed() {
    ServedZone served = new ServedZone("Attic.example.com", "attic-hosts.example.com");
    StatusItem item = served.addTo(StatusItem.of("zone", "attic")).build();
    StatusReport report = new StatusReport(List.of(item, StatusItem.of("zone", "lan").build()));

    assertThat(item.facts())
        .hasToString("{zone=Attic.example.com, host_zone=attic-hosts.example.com}");
    assertThat(report.zones().map(Entry::state))
        .containsExactly(Optional.of(served), Optional.empty());
    assertThat(
            Stream.of("attic.example.com", "attic-hosts.example.com", "example.com")
                .map(served::isNamed))
        .containsExactly(true, true, false);
  }

  @Test
  void aSourceThatThrowsIsAProblemAndHidesNoOther() {
    StatusSource broken =
        () -> {
          throw new IllegalStateException("no");
        };
    StatusSource sound = () -> List.of(StatusItem.of("link", "iot").build());

    StatusReport report = StatusReport.collect(List.of(broken, sound));

    assertThat(report.links().map(Entry::name)).containsExactly("iot");
    assertThat(StatusItem.problemsOf(report.items()))
        .containsExactly(
            "bundle org.lanspan.api.health: cannot tell its status: java.lang.IllegalStateException: no");
  }

  private static Stream<String> words(ItemState[] states) {
    return Stream.of(states)
        .flatMap(
            state -> state.addTo(StatusItem.of("kind", "name")).build().facts().values().stream());
  }
}
