package org.lanspan.control.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.status.StatusSource;
import org.lanspan.common.osgi.StateFolders;
import org.lanspan.control.socket.ControlServer;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Offers every {@link ControlCommand} service on the socket in the state folder. */
@Component(
    immediate = true,
    service = {})
public final class ControlComponent {
  private final List<ControlCommand> commands = new CopyOnWriteArrayList<>();
  private final ControlServer server;
  private final ServiceRegistration<StatusSource> status;

  @Activate
  public ControlComponent(BundleContext context) throws IOException {
    server = new ControlServer(StateFolders.of(context), this::find);
    // Registered by hand: as a declared service it would form a cycle with the status command.
    status = context.registerService(StatusSource.class, () -> List.of(server.status()), null);
  }

  @Deactivate
  void deactivate() throws IOException {
    status.unregister();
    server.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addCommand(ControlCommand command) {
    commands.add(command);
  }

  void removeCommand(ControlCommand command) {
    commands.remove(command);
  }

  private Optional<ControlCommand> find(String name) {
    return commands.stream().filter(command -> command.name().equals(name)).findFirst();
  }
}
