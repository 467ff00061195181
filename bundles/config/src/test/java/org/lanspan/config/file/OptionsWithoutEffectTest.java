package org.lanspan.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class OptionsWithoutEffectTest {
  private static final String LINK = "config link 'lan'\n option interface 'eth0'\n";

  @Test
  void anOptionIsReportedOnlyWithoutItsBundle() {
    List<ConfigSection> sections =
        SampleFiles.of(LINK + " option gather_ms '0'\nconfig dns\n option max_push_sessions '9'\n")
            .sections();
    assertThat(among(sections, Set.of("org.lanspan.proxy")))
        .containsExactly(
            "'max_push_sessions' of dns has no effect: the push bundle is not in this feature");
  }

  @Test
  void whatIsUnsetOrSwitchedOffNeedsNoBundle() {
    List<ConfigSection> sections =
        SampleFiles.of(LINK + " option announce_domains '0'\n").sections();
    assertThat(among(sections, Set.of())).isEmpty();
  }

  @Test
  void theOptionsOfASectionsOwnBundleAndThoseReportedElsewhereAreLeftOut() {
    String dns = "config dns\n option domain lan\n option dnssec 1\n";
    String link =
        "config link a\n option relay 10.0.0.2:1917\n option id 1\n option relay_name r\n";
    assertThat(among(SampleFiles.of(dns + link).sections(), Set.of()))
        .containsExactly(
            "'relay' of link 'a' has no effect: the relay.client bundle is not in this feature");
  }

  private static List<String> among(List<ConfigSection> sections, Set<String> installed) {
    return sections.stream().flatMap(it -> it.optionsWithoutEffect(installed).stream()).toList();
  }
}
