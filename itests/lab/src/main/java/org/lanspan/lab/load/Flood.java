package org.lanspan.lab.load;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;

/**
 * One running flood from a {@link FloodSource}, and the outcomes of its requests. It keeps what it
 * holds at the server until it is closed.
 */
public final class Flood implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(8);
  private static final String TALLY = "tally ";

  private final Program script;

  Flood(Program script) {
    this.script = script;
  }

  /** Whether it has sent everything, or has failed. */
  public boolean isDone() {
    return !script.isAlive() || outcomesLine().isPresent();
  }

  /** Waits until it is done, and gives how often each outcome came, such as {@code SERVFAIL}. */
  public Map<String, Integer> outcomes() {
    Wait.within(
        PATIENCE,
        () -> {
          if (!isDone()) {
            throw new AssertionError(script + " goes on");
          }
        });
    String line =
        outcomesLine()
            .orElseThrow(() -> new IllegalStateException(script + " failed:\n" + script.log()));
    return new Gson()
        .fromJson(line.substring(TALLY.length()), new TypeToken<Map<String, Integer>>() {});
  }

  public int count(String outcome) {
    return outcomes().getOrDefault(outcome, 0);
  }

  /** How often it came too soon to be the work of a time-out. */
  public int countAtOnce(String outcome) {
    return count(outcome + " at once");
  }

  private Optional<String> outcomesLine() {
    return script.log().lines().filter(it -> it.startsWith(TALLY) && it.endsWith("}")).findFirst();
  }

  @Override
  public void close() {
    script.close();
  }
}
