package org.lanspan.fuzz;

import java.io.IOException;
import java.util.List;

/**
 * Feeds fuzzed input to one parser, and asserts what must hold for any input. A run keeps nothing
 * from the run before it.
 */
public interface FuzzTarget {
  /** Small valid inputs from which the fuzzer sets out. */
  List<byte[]> seeds() throws IOException;

  /**
   * Throws if the product does, or if an invariant is broken.
   *
   * @return whether the product accepted the input and acted on it
   */
  boolean run(byte[] input) throws Exception;
}
