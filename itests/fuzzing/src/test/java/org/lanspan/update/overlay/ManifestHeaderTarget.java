package org.lanspan.update.overlay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.lanspan.fuzz.FuzzTarget;

/** Any header can be taken apart, and a clause that is found reads the same on its own. */
public final class ManifestHeaderTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    return List.of("b;x=1, a;name=\"p, \\\"q\\\"\";flags:List<String>=\"r\\,s,t\"".getBytes(UTF_8));
  }

  @Override
  public boolean run(byte[] input) {
    List<String> clauses = ManifestHeader.clauses(new String(input, UTF_8), "a");
    for (String clause : clauses) {
      assertEquals(List.of(clause), ManifestHeader.clauses(clause, "a"));
      ManifestHeader.attributes(clause);
    }
    return !clauses.isEmpty();
  }
}
