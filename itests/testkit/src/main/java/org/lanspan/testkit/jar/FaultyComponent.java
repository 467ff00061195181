package org.lanspan.testkit.jar;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A component that goes wrong on activation as a file tells it to: throw, halt, hang or exhaust the
 * heap.
 */
public final class FaultyComponent {
  /** The exit status of {@code halt}. */
  public static final int HALTED = 99;

  public FaultyComponent(Map<String, Object> properties) throws IOException, InterruptedException {
    switch (Files.readString(Path.of(String.valueOf(properties.get("orders"))))) {
      case "throw" -> throw new IllegalStateException("as ordered");
      case "halt" -> Runtime.getRuntime().halt(HALTED);
      case "hang" -> Thread.sleep(Long.MAX_VALUE);
      case "hoard" -> System.out.println(new byte[320][1 << 20].length);
      default -> {}
    }
  }
}
