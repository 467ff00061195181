package org.lanspan.srp.internal;

import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** The base of the commands that need the running SRP registrar. */
abstract class RegistrarCommand implements ControlCommand {
  private final BundleContext context;

  RegistrarCommand(BundleContext context) {
    this.context = context;
  }

  abstract int run(SrpComponent registrar, Invocation invocation) throws InterruptedException;

  @Override
  public final int run(Invocation invocation) throws InterruptedException {
    ServiceReference<SrpComponent> reference = context.getServiceReference(SrpComponent.class);
    SrpComponent registrar = reference == null ? null : context.getService(reference);
    if (registrar == null) {
      invocation.error("lanspan: the SRP registrar is off; add 'config srp' to the configuration");
      return FAILED;
    }
    try {
      return run(registrar, invocation);
    } finally {
      context.ungetService(reference);
    }
  }
}
