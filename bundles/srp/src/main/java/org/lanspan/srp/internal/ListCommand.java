package org.lanspan.srp.internal;

import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** {@code lanspan srp list}: prints the hosts and services that are registered by SRP. */
@Component(service = ControlCommand.class)
@CommandSyntax(name = "srp list", summary = "List the hosts and services registered by SRP")
public final class ListCommand extends RegistrarCommand {
  @Activate
  public ListCommand(BundleContext context) {
    super(context);
  }

  @Override
  public String name() {
    return "srp list";
  }

  @Override
  int run(SrpComponent registrar, Invocation invocation) {
    RegistryListing listing = registrar.listing();
    if (invocation.json()) {
      invocation.print(listing.json().toString());
    } else {
      listing.lines().forEach(invocation::print);
    }
    return DONE;
  }
}
