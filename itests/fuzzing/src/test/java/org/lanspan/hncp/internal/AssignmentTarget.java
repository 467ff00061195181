package org.lanspan.hncp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Set;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.SeedSamples;

/** A stored assignment is refused, or it survives storing again. */
public final class AssignmentTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    return SeedSamples.texts(
        "lanspan-hncp 1\n127.0.0.2:54\neth1=eth1.r1.home\n",
        "lanspan-hncp 1\n[fd00::1]:54\neth0.2=é\\.b\\009.home.\nwlan0=w.home\n");
  }

  @Override
  public boolean run(byte[] input) {
    HncpAssignment assignment;
    try {
      assignment = HncpAssignment.restore(new String(input, UTF_8));
    } catch (IllegalArgumentException refusal) {
      return false;
    }
    HncpAssignment again = HncpAssignment.restore(assignment.stored());
    assertEquals(assignment.listen(), again.listen());
    assertEquals(Set.copyOf(assignment.links()), Set.copyOf(again.links()));
    return true;
  }
}
