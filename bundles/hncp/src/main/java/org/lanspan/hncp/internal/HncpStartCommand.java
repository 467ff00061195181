package org.lanspan.hncp.internal;

import java.util.Optional;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code lanspan hncp start}: serves the links and zones that the Homenet daemon names. */
@Component
@CommandSyntax(
    name = "hncp start",
    operands = "IFACE=ZONE...",
    summary = "Serve the links that hnetd names, in place of its last ones",
    flags = {
      "[-a|--address ADDR]: Where hnetd forwards their zones; default 127.0.0.2",
      "[-p|--port PORT]: The port there; default 54",
      "[-4|--ipv4]: Ignored, as by ohybridproxy",
      "[-6|--ipv6]: Ignored, as by ohybridproxy"
    })
public final class HncpStartCommand implements ControlCommand {
  private static final Logger LOG = LoggerFactory.getLogger(HncpStartCommand.class);

  private final AssignmentRunner runner;

  @Activate
  public HncpStartCommand(@Reference AssignmentRunner runner) {
    this.runner = runner;
  }

  @Override
  public String name() {
    return "hncp start";
  }

  @Override
  public int run(Invocation invocation) throws InterruptedException {
    HncpAssignment assignment;
    try {
      assignment =
          HncpAssignment.of(
              invocation.option("--address").stream().findFirst(),
              invocation.option("--port").stream().findFirst(),
              invocation.arguments());
    } catch (IllegalArgumentException e) {
      // Nobody reads what hnetd's hook prints.
      LOG.warn("hncp start changed nothing: {}", e.getMessage());
      invocation.error("lanspan: " + e.getMessage());
      return WRONG_USAGE;
    }
    return runner.run(Optional.of(assignment), invocation);
  }
}
