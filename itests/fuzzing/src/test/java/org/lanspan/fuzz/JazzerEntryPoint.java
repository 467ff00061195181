package org.lanspan.fuzz;

import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;

/**
 * Passes each of Jazzer's inputs to a fuzz target. An input's first byte chooses among the targets,
 * so that one process, which takes seconds to start, can serve them all.
 */
public final class JazzerEntryPoint {
  private final List<String> names;
  private final List<FuzzTarget> targets;
  private final long[] executions;
  private final long[] accepted;
  private final CRC32 inputs = new CRC32();
  private static JazzerEntryPoint running;

  private JazzerEntryPoint(List<String> names) {
    this.names = names;
    targets = names.stream().map(FuzzTargets::named).toList();
    executions = new long[names.size()];
    accepted = new long[names.size()];
  }

  public static void fuzzerInitialize(String[] names) {
    running = new JazzerEntryPoint(List.of(names));
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    if (input.length > 0) {
      running.run(input);
    }
  }

  public static void fuzzerTearDown() {
    for (int i = 0; i < running.names.size(); i++) {
      System.err.println("executions " + running.names.get(i) + " " + running.executions[i]);
      System.err.println("accepted " + running.names.get(i) + " " + running.accepted[i]);
    }
    System.err.println("checksum of all inputs " + Long.toHexString(running.inputs.getValue()));
  }

  private void run(byte[] input) throws Exception {
    int chosen = (input[0] & 0xFF) % targets.size();
    executions[chosen]++;
    inputs.update(input);
    if (targets.get(chosen).run(Arrays.copyOfRange(input, 1, input.length))) {
      accepted[chosen]++;
    }
    LoggedFaults.check();
  }
}
