package org.lanspan.update.overlay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Version;

class IndexFormatTest {
  private static final OverlayIndex SAMPLE =
      new OverlayIndex(
          0xb5e21c07dL,
          OverlayIndex.PROVEN,
          List.of(
              new OverlayIndex.Entry(1, "org.lanspan.proxy", new Version("0.1.1"), 0x9d3a0c11L),
              new OverlayIndex.Entry(2, "org.lanspan.proxy", new Version("0.1.2.fix"), 0x4f0e2abL)),
          List.of("org.lanspan.dns 0.1.1: 3 starts in a row did not last"));

  @Test
  void versionOneIsReadAndWrittenAsInItsSample() throws IOException {
    assertThat(IndexFormat.read(sample("index-1"))).isEqualTo(SAMPLE);
    assertThat(IndexFormat.write(SAMPLE)).isEqualTo(sample("index-1"));
  }

  @Test
  void anUnknownLineIsSkipped() throws IOException {
    assertThat(IndexFormat.read(sample("index-1-extended"))).isEqualTo(SAMPLE);
  }

  @Test
  void anotherVersionIsNotGuessedAt() {
    assertThatThrownBy(() -> IndexFormat.read("lanspan-overlay 2\n".getBytes(US_ASCII)))
        .hasMessageContaining("another release");
  }

  @Test
  void everyCutAndEveryFlippedBitIsNoticed() throws IOException {
    byte[] good = sample("index-1");
    for (int bit = 0; bit < good.length * 8; bit++) {
      byte[] cut = Arrays.copyOf(good, bit / 8);
      byte[] flipped = good.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      for (byte[] bad : List.of(cut, flipped)) {
        assertThatThrownBy(() -> IndexFormat.read(bad))
            .isInstanceOf(IndexFormat.UnusableException.class);
      }
    }
  }

  @Test
  void aNoteIsReadAsPlainText() throws IOException {
    byte[] stored = IndexFormat.write(new OverlayIndex(0, 0, List.of(), List.of("a\033[2J\233b")));
    assertThat(IndexFormat.read(stored).dropped()).containsExactly("a?[2J?b");
  }

  private static byte[] sample(String name) throws IOException {
    try (InputStream in = IndexFormatTest.class.getResourceAsStream("/" + name)) {
      return in.readAllBytes();
    }
  }
}
