package org.lanspan.config.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.reload.SuccessorWait;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSection;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.config.internal.ConfigWriter.Changes;
import org.lanspan.config.schema.ConfigSchema;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the configuration file to Config Admin at the start and on {@code reload}. It leaves its
 * configurations in place when it stops, so replacing this bundle disturbs no other.
 */
@Component(immediate = true)
@CommandSyntax(name = "reload", summary = "Read the file again and apply what changed")
public final class ConfigComponent implements ControlCommand, StatusSource {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigComponent.class);

  private final BundleContext context;
  private final ConfigurationAdmin admin;
  private final ConfigSource source;

  private volatile List<String> errors = List.of();
  private volatile List<ConfigSection> applied = List.of();

  @Reference private volatile List<SuccessorWait> successorWaits = List.of();

  @Activate
  public ConfigComponent(BundleContext context, @Reference ConfigurationAdmin admin)
      throws InterruptedException {
    this.context = context;
    this.admin = admin;
    source = ConfigSource.from(context::getProperty);

    // Config Admin's events may be waiting for this activation, so it does not wait for them.
    apply(read(), step -> {});
    errors.forEach(error -> LOG.error("{}", error));
  }

  @Override
  public String name() {
    return "reload";
  }

  @Override
  public synchronized int run(Invocation invocation) throws InterruptedException {
    ConfigFile file = read();
    Changes changes = apply(file, this::await);
    try {
      ConfigEventBarrier.await(context, admin);
    } catch (IOException e) {
      invocation.error("lanspan: the configuration is not yet in effect: " + e.getMessage());
      return FAILED;
    }
    if (invocation.json()) {
      invocation.print(
          file.json()
              .with("added", changes.added())
              .with("changed", changes.changed())
              .with("removed", changes.removed())
              .toString());
    } else if (errors.isEmpty()) {
      List<String> lines = changes.lines();
      String none =
          source.file().isEmpty() ? "no change; it was started with no file (-c)" : "no change";
      invocation.print("reloaded: " + (lines.isEmpty() ? none : String.join(", ", lines)));
    }
    errors.forEach(invocation::error);
    if (!file.problems().isEmpty()) {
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
    Set<String> installed = new HashSet<>();
    Stream.of(context.getBundles()).forEach(bundle -> installed.add(bundle.getSymbolicName()));
    applied.forEach(section -> section.optionsWithoutEffect(installed).forEach(item::problem));
    return List.of(item.build());
  }

  /** The schema is read each time, since an update may have brought options. */
  private ConfigFile read() {
    ConfigSchema schema = new ConfigSchema();
    String release = context.getProperty(ConfigSchema.RELEASE_FILE);
    try {
      if (release != null) {
        schema.addRelease(Path.of(release));
      }
    } catch (IOException e) {
      LOG.warn("only the installed bundles' options are known: {}", e.toString());
    }
    for (Bundle bundle : context.getBundles()) {
      try {
        schema.add(String.valueOf(bundle.getSymbolicName()), metatypeOf(bundle));
      } catch (IOException | IllegalStateException e) {
        LOG.warn("cannot read the options of {}: {}", bundle, e.toString());
      }
    }
    return ConfigFile.read(source, schema);
  }

  private static List<byte[]> metatypeOf(Bundle bundle) throws IOException {
    List<byte[]> documents = new ArrayList<>();
    Enumeration<String> paths = bundle.getEntryPaths(ConfigSchema.METATYPE);
    while (paths != null && paths.hasMoreElements()) {
      try (InputStream in = bundle.getEntry(paths.nextElement()).openStream()) {
        documents.add(in.readAllBytes());
      }
    }
    return documents;
  }

  private void await(ReloadStep step) throws IOException, InterruptedException {
    if (step instanceof ReloadStep.ForgetDeparted) {
      successorWaits.forEach(SuccessorWait::forgetDeparted);
    } else {
      ConfigEventBarrier.await(context, admin);
    }
  }

  private Changes apply(ConfigFile file, ConfigWriter.Waiter waiter) throws InterruptedException {
    errors = file.errors();
    try {
      if (errors.isEmpty()) {
        Changes changes = new ConfigWriter(admin).write(file.sections(), waiter);
        applied = file.sections();
        return changes;
      }
    } catch (IOException e) {
      errors = List.of("Config Admin did not take the whole configuration: " + e.getMessage());
    }
    return new Changes(List.of(), List.of(), List.of());
  }
}
