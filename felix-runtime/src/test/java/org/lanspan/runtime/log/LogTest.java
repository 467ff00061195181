package org.lanspan.runtime.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.slf4j.Logger;
import org.slf4j.event.Level;

class LogTest {
  private final List<String> written = new ArrayList<>();
  private final List<Runnable> later = new ArrayList<>();
  private long now;
  private boolean stalled;
  private final LogLines lines =
      new LogLines(line -> !stalled && written.add(line), () -> now, later::add);
  private final Logger log =
      new LineLogger("org.lanspan.dns.internal.DnsServer", Level.INFO, lines);

  @Test
  void aMessageCannotForgeALineOrActOnATerminal() {
    log.info("name {}", "Café\nERROR\033[2J");

    assertThat(written).containsExactly("INFO dns: name Café\\010ERROR\\027[2J");
  }

  @Test
  void anExceptionStaysOnOneLineWithItsCause() {
    log.warn("failed", new IllegalStateException("outer", new IOException("inner")));

    assertThat(written)
        .singleElement()
        .asString()
        .matches("WARN dns: failed: .*outer \\(LogTest.java:\\d+\\): .*inner .*");
  }

  @Test
  void aLongLineIsCut() {
    log.info("{}", "x".repeat(10 * LogLines.MAX_CHARACTERS));

    assertThat(written.get(0)).hasSize(LogLines.MAX_CHARACTERS + 3);
  }

  @Test
  void aLibraryIsHeardOnlyFromWarningsUp() {
    Logger library = new LineLogger("org.xbill.DNS", Level.INFO, lines);
    library.info("quiet");
    library.warn("loud");

    assertThat(written).containsExactly("WARN org.xbill.DNS: loud");
  }

  @Test
  void aFloodIsDroppedAndCounted() {
    IntStream.range(0, 10 * LogLines.LINES_PER_SECOND).forEach(i -> log.info("flood"));
    aSecondPasses();
    log.info("after");

    assertThat(written)
        .hasSize(LogLines.LINES_PER_SECOND + 2)
        .endsWith("WARN log: dropped 450 lines", "INFO dns: after");
  }

  @Test
  void linesLostToAStalledReaderAreCountedOnceItIsBack() {
    stalled = true;
    log.info("one");
    aSecondPasses();
    log.info("two");
    stalled = false;
    aSecondPasses();

    assertThat(written).containsExactly("WARN log: dropped 2 lines");
    assertThat(later).isEmpty();
  }

  @Test
  @Timeout(60)
  void aStalledReaderHoldsNobodyUp() {
    CompletableFuture<Void> reader = new CompletableFuture<>();
    BackgroundOutput output = new BackgroundOutput(line -> reader.join());

    long taken =
        IntStream.range(0, 10 * BackgroundOutput.MAX_WAITING_LINES)
            .filter(i -> output.offer("line"))
            .count();
    reader.complete(null);
    output.finish();

    assertThat(taken).isBetween(200L, 201L);
  }

  private void aSecondPasses() {
    now += 1000;
    List<Runnable> due = List.copyOf(later);
    later.clear();
    due.forEach(Runnable::run);
  }
}
