package org.lanspan.api.control;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The arguments and the output of one run of a {@link ControlCommand}. Output may block, so never
 * write it from the loop.
 */
@ProviderType
public interface Invocation {
  /** The words after the command's name that are not options. */
  List<String> arguments();

  /** The values given for an option such as {@code --from}. A switch has one, which is empty. */
  List<String> option(String name);

  /** Whether the option or switch was given. */
  default boolean has(String option) {
    return !option(option).isEmpty();
  }

  /** Whether the operator asked for JSON. */
  default boolean json() {
    return has("--json");
  }

  /** Writes a line to the operator's standard output. */
  void print(String line);

  /** Writes a line to the operator's standard error. */
  void error(String line);
}
