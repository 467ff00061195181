package org.lanspan.update.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** Offers the {@code bundle} commands. It needs no other service, so it can repair any bundle. */
@Component(immediate = true, configurationPid = "org.lanspan.update")
@Designate(ocd = UpdateComponent.Config.class)
@CommandSyntax(name = "bundle list", summary = "List the bundles, their versions and their updates")
@CommandSyntax(
    name = "bundle update",
    operands = "JAR...",
    summary = "Install signed bundles, live; all of them or none",
    flags = "[--force]: Allow an older version")
@CommandSyntax(
    name = "bundle rollback",
    operands = "NAME...",
    summary = "Return bundles to their previous version")
@CommandSyntax(
    name = "bundle reset",
    summary = "Drop every update and return to the shipped bundles")
@CommandSyntax(
    name = "bundle stop",
    operands = "NAME",
    summary = "Stop a bundle until the next start")
@CommandSyntax(name = "bundle start", operands = "NAME", summary = "Start a stopped bundle")
public final class UpdateComponent implements StatusSource {
  /** The options of {@code config update}. */
  @ObjectClassDefinition(
      name = "Lanspan updates",
      description =
          "Whose bundles `lanspan bundle update` installs; see [updates](updates.md). Without the"
              + " section every update is refused.")
  @FileSection("update")
  public @interface Config {
    @AttributeDefinition(
        description = "Files with signers' X.509 certificates, in PEM or DER.",
        required = false)
    @FileOption(kind = TextKind.FILE)
    String[] trust() default {};

    @AttributeDefinition(
        description = "Seconds that bundles get to stop, to start, and then to serve again.",
        required = false,
        min = "1",
        max = "600")
    int timeout() default 30;
  }

  private interface Action {
    int run(Invocation call)
        throws IOException, UpdateRefusedException, BundleException, InterruptedException;
  }

  private final BundleStateCommands states;
  private final BundleChangeCommands changes;
  private final List<ServiceRegistration<ControlCommand>> commands;

  /** Held here, because the status is asked on the loop, which may not read files. */
  private volatile List<String> problems = List.of();

  @Activate
  public UpdateComponent(BundleContext context, Config config) {
    BundleContext framework = context.getBundle(Constants.SYSTEM_BUNDLE_ID).getBundleContext();
    states = new BundleStateCommands(framework);
    changes = new BundleChangeCommands(context.getBundle(), framework);
    configure(config);
    readProblems();
    commands =
        Stream.of(
                command("bundle list", states::list),
                command("bundle start", states::start),
                command("bundle stop", states::stop),
                command("bundle check", states::check),
                command("bundle update", changes::update),
                command("bundle rollback", changes::rollBack),
                command("bundle reset", changes::reset))
            .map(command -> context.registerService(ControlCommand.class, command, null))
            .toList();
  }

  @Modified
  void configure(Config config) {
    changes.configure(
        Stream.of(config.trust()).map(Path::of).toList(),
        Duration.ofSeconds(Math.max(1, config.timeout())));
  }

  @Deactivate
  void deactivate() {
    commands.forEach(ServiceRegistration::unregister);
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item = changes.describe(StatusItem.of("bundle", "org.lanspan.update"));
    problems.forEach(item::problem);
    return List.of(item.build());
  }

  private void readProblems() {
    try {
      problems = states.index().dropped().stream().map(note -> "dropped " + note).toList();
    } catch (IOException e) {
      problems = List.of("cannot read the stored updates: " + e.getMessage());
    }
  }

  private ControlCommand command(String name, Action action) {
    return new ControlCommand() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public int run(Invocation call) throws InterruptedException {
        try {
          return action.run(call);
        } catch (IOException | UpdateRefusedException | BundleException e) {
          call.error("lanspan: " + e.getMessage());
          return FAILED;
        } finally {
          readProblems();
        }
      }
    };
  }
}
