package org.lanspan.update.overlay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ManifestHeaderTest {
  @Test
  void quotesAndEscapesHideSeparators() {
    String header = "a;x=\"1,a;y\", ab;x=2, a; x = \"\\\"=\"; l:List<String>=\"p\\, q, r\\\\\"";

    List<String> clauses = ManifestHeader.clauses(header, "a");

    assertThat(clauses).hasSize(2);
    assertThat(ManifestHeader.attributes(clauses.get(0))).containsEntry("x", List.of("1,a;y"));
    assertThat(ManifestHeader.attributes(clauses.get(1)))
        .containsEntry("x", List.of("\"="))
        .containsEntry("l", List.of("p, q", "r\\"));
  }
}
