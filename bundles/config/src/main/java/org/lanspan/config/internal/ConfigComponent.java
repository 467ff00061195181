package org.lanspan.config.internal;

import java.io.IOException;
import java.util.List;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.config.internal.ConfigWriter.Changes;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies the file when it starts and on {@code reload}. It leaves its configurations in place when
 * it stops, so replacing this bundle disturbs no other.
 */
@Component(immediate = true)
public final class ConfigComponent implements ControlCommand, StatusSource {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigComponent.class);

  private final BundleContext context;
  private final ConfigurationAdmin admin;
  private final Source source;
  private final ConfigWriter writer;
  private volatile List<String> errors = List.of();

  @Activate
  public ConfigComponent(BundleContext context, @Reference ConfigurationAdmin admin) {
    this.context = context;
    this.admin = admin;
    source = Source.from(context::getProperty);
    writer = new ConfigWriter(admin);
    apply(Settings.read(source));
    errors.forEach(error -> LOG.error("{}", error));
  }

  @Override
  public String name() {
    return "reload";
  }

  @Override
  public synchronized int run(Invocation invocation) throws InterruptedException {
    Settings settings = Settings.read(source);
    Changes changes = apply(settings);
    try {
      Delivery.await(context, admin);
    } catch (IOException e) {
      invocation.error("lanspan: the configuration is not yet in effect: " + e.getMessage());
      return FAILED;
    }
    if (invocation.json()) {
      invocation.print(
          settings
              .json()
              .with("added", changes.added())
              .with("changed", changes.changed())
              .with("removed", changes.removed())
              .toString());
    } else if (errors.isEmpty()) {
      List<String> lines = changes.lines();
      invocation.print("reloaded: " + (lines.isEmpty() ? "no change" : String.join(", ", lines)));
    }
    errors.forEach(invocation::error);
    if (!settings.problems().isEmpty()) {
      invocation.error("lanspan: not reloaded; the running configuration is unchanged");
      return WRONG_USAGE;
    }
    return errors.isEmpty() ? DONE : FAILED;
  }

  @Override
  public List<StatusItem> status() {
    if (source.file().isEmpty()) {
      return List.of();
    }
    StatusItem.Builder item = StatusItem.of("config", source.file().get().toString());
    errors.forEach(error -> item.problem("not applied: " + error));
    return List.of(item.build());
  }

  private Changes apply(Settings settings) {
    errors = settings.errors();
    try {
      if (errors.isEmpty()) {
        return writer.write(settings.sections());
      }
    } catch (IOException e) {
      errors = List.of("Config Admin could not store the configuration: " + e.getMessage());
    }
    return new Changes(List.of(), List.of(), List.of());
  }
}
