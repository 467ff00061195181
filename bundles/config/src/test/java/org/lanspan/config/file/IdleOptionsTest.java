package org.lanspan.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class IdleOptionsTest {
  private static final String LINK = "config link 'lan'\n option interface 'eth0'\n";

  @Test
  void anOptionIsReportedOnlyWithoutItsBundle() {
    List<ConfigSection> sections =
        Reading.of(LINK + " option gather_ms '0'\nconfig dns\n option max_push_sessions '9'\n")
            .sections();
    assertThat(IdleOptions.among(sections, Set.of("org.lanspan.proxy")))
        .containsExactly(
            "'max_push_sessions' of dns has no effect: the push bundle is not in this feature");
  }

  @Test
  void whatIsUnsetOrSwitchedOffNeedsNoBundle() {
    List<ConfigSection> sections = Reading.of(LINK + " option announce_domains '0'\n").sections();
    assertThat(IdleOptions.among(sections, Set.of())).isEmpty();
  }

  @Test
  void everyListedOptionExists() {
    for (IdleOptions.Reader reader : IdleOptions.READERS) {
      assertThat(SectionType.all())
          .filteredOn(kind -> kind.type().equals(reader.section()))
          .flatMap(SectionType::options)
          .map(Option::name)
          .containsAll(reader.options());
    }
  }
}
