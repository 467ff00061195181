package org.lanspan.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CitationsTest {
  @Test
  void everyTestThatAConformancePageCitesExists() throws IOException {
    Citations citations = new Citations(Path.of("../.."));

    assertThat(citations.all()).isNotEmpty();
    assertThat(citations.dangling()).isEmpty();
  }

  @Test
  void aMissingClassAMissingMethodAndAHelperAreNoTests(@TempDir Path checkout) throws IOException {
    Files.writeString(
        checkout.resolve("CacheTest.java"),
        """
        @ParameterizedTest
        @ValueSource(ints = {1, 2})
        void expires(int ttl) {}

        void helper() {}
        """);
    Files.writeString(
        Files.createDirectories(checkout.resolve("docs/conformance")).resolve("rfc.md"),
        "| 5 | `home.arpa` | `CacheTest.expires`, `CacheTest.expire` `CacheTest.helper` `Gone.x` |");

    assertThat(new Citations(checkout).dangling())
        .extracting(Citations.Citation::test)
        .containsExactly("CacheTest.expire", "CacheTest.helper", "Gone.x");
  }
}
