package org.lanspan.control.socket;

import java.util.List;
import java.util.function.Consumer;
import org.lanspan.api.control.Invocation;

/**
 * Presents a control request, and the streams for its output, to the command that carries it out.
 */
public record RequestInvocation(
    ControlRequest request, Consumer<String> output, Consumer<String> errors)
    implements Invocation {
  @Override
  public List<String> arguments() {
    return request.arguments();
  }

  @Override
  public List<String> option(String name) {
    return request.options().getOrDefault(name, List.of());
  }

  @Override
  public void print(String line) {
    output.accept(line);
  }

  @Override
  public void error(String line) {
    errors.accept(line);
  }
}
