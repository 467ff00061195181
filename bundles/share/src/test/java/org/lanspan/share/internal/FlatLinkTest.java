package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The measure of a share: random timelines, each played on a flat link and through a share. The
 * property {@code timelines} sets how many.
 */
class FlatLinkTest {
  private static final int TIMELINES = Integer.getInteger("timelines", 60);

  static LongStream seeds() {
    return LongStream.rangeClosed(1, TIMELINES);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aClientKnowsThroughAShareWhatItWouldOnAFlatLink(long seed) {
    FlatLinkComparison comparison = new FlatLinkComparison(seed, 0);
    assertThat(comparison.harms()).as("%s", Timeline.of(seed)).isEmpty();
    assertThat(comparison.shortfalls()).as("%s", Timeline.of(seed)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3})
  void underLossItKnowsAsMuchOverManyTimelines(double loss) {
    long flat = 0;
    long shared = 0;
    for (long seed = 1; seed <= TIMELINES / 2; seed++) {
      FlatLinkComparison comparison = new FlatLinkComparison(seed, loss);
      assertThat(comparison.harms()).as("seed %d: %s", seed, Timeline.of(seed)).isEmpty();
      flat += comparison.knownMillis(true);
      shared += comparison.knownMillis(false);
    }
    assertThat((double) shared / flat).isGreaterThan(0.99);
  }
}
