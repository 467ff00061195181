package org.lanspan.diagnosis.internal.why;

import java.util.List;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** {@code lanspan why}: says whether a client can see a service, and what decides. */
@Component(immediate = true)
@CommandSyntax(
    name = "why",
    operands = "NAME",
    summary = "Say whether a client can see a service, and what decides",
    flags = "--from ADDRESS: The client's address, or its link's name")
public final class WhyCommand implements ControlCommand {
  private final GatewayInspector inspector;

  @Activate
  public WhyCommand(@Reference GatewayInspector inspector) {
    this.inspector = inspector;
  }

  @Override
  public String name() {
    return "why";
  }

  @Override
  public int run(Invocation call) throws InterruptedException {
    List<String> from = call.option("--from");
    if (call.arguments().size() != 1 || from.size() != 1) {
      call.error("lanspan: give a name and a client, as in: why Printer --from 192.168.1.10");
      return WRONG_USAGE;
    }
    try {
      WhyAnswer answer = inspector.explain(call.arguments().get(0), from.get(0));
      (call.json() ? List.of(answer.json().toString()) : answer.lines()).forEach(call::print);
      return DONE;
    } catch (IllegalArgumentException e) {
      call.error("lanspan: " + e.getMessage());
      return WRONG_USAGE;
    }
  }
}
