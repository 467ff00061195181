package org.lanspan.srp.internal;

import java.util.Optional;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.wire.Names;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.xbill.DNS.Name;

/** {@code lanspan srp release}: frees a name that is registered by SRP, for another key. */
@Component(service = ControlCommand.class)
@CommandSyntax(
    name = "srp release",
    operands = "NAME",
    summary = "Free a registered host or instance name")
public final class ReleaseCommand extends RegistrarCommand {
  @Activate
  public ReleaseCommand(BundleContext context) {
    super(context);
  }

  @Override
  public String name() {
    return "srp release";
  }

  @Override
  int run(SrpComponent registrar, Invocation invocation) throws InterruptedException {
    Name name;
    try {
      name = Names.parse(invocation.arguments().get(0));
    } catch (IllegalArgumentException e) {
      invocation.error("lanspan: " + e.getMessage());
      return WRONG_USAGE;
    }
    Optional<String> failure = registrar.release(name);
    if (failure.isPresent()) {
      invocation.error("lanspan: " + failure.get());
      return FAILED;
    }
    String text = Names.text(name);
    invocation.print(
        invocation.json() ? new Json().with("released", text).toString() : "released " + text);
    return DONE;
  }
}
