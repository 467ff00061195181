package org.lanspan.mdns.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the heap is divided among the links' caches. */
class CacheShareTest {
  @ParameterizedTest
  @CsvSource({
    "24, 0, 2048",
    "24, 4, 2048",
    "24, 8, 1024",
    "24, 50, 163",
    "96, 50, 655",
    "24, 500, 64"
  })
  void manyLinksShareAThirdOfTheHeap(long heapMb, int links, int kb) {
    assertThat(MdnsComponent.cacheShareKb(heapMb << 20, links)).isEqualTo(kb);
  }
}
