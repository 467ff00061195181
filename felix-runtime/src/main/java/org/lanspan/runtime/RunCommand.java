package org.lanspan.runtime;

import static org.lanspan.api.control.ControlCommand.WRONG_USAGE;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.runtime.container.BootBundles;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.ScratchFolder;

/**
 * {@code lanspan run}: checks the configuration, then starts the bundles and serves until stopped.
 */
final class RunCommand implements CliCommand {
  private static final CommandFlag LINK =
      CommandFlag.of("[--link IFACE]...: Serve this interface too");
  private static final CommandFlag LISTEN =
      CommandFlag.of("[--listen ADDR:PORT]...: Listen here, in place of the file's addresses");
  private static final CommandFlag FEATURE =
      CommandFlag.of(
          "[--feature NAME]: Start only this feature's bundles; default gateway, which is all");

  @Override
  public CommandUsage syntax() {
    return new CommandUsage(
        "run",
        "",
        "Serve in the foreground until stopped; SIGHUP reloads",
        List.of(CommandFlag.CONFIG, LINK, LISTEN, FEATURE, CommandFlag.STATE));
  }

  @Override
  public int run(ParsedArguments arguments) throws UsageException, IOException {
    List<Path> bundles = bundles(arguments.get(FEATURE));
    ConfigSource source =
        new ConfigSource(
            arguments.get(CommandFlag.CONFIG).map(Path::of),
            arguments.all(LINK),
            arguments.all(LISTEN));
    ConfigFile settings = ConfigFile.read(source, BootBundles.schema(arguments.state()));
    // An updated config bundle may accept what the shipped one does not, and judges for itself.
    if (!settings.problems().isEmpty()
        && !BootBundles.isUpdated("org.lanspan.config", arguments.state())) {
      settings.errors().forEach(System.err::println);
      return WRONG_USAGE;
    }
    if (settings.links().isEmpty()) {
      InterfaceHint.print();
      if (source.file().isEmpty() && source.listen().isEmpty()) {
        return WRONG_USAGE;
      }
    }
    try (ScratchFolder scratch = ScratchFolder.create();
        RunningInstance instance = new RunningInstance(arguments.state(), scratch)) {
      if (bundles.stream().anyMatch(jar -> jar.endsWith("org.lanspan.dns.jar"))) {
        PortCheck.requireOne(settings.listen());
      }
      instance.start(
          BootBundles.updated(bundles, arguments.state(), scratch.path()),
          source,
          settings.links());
      return instance.awaitEnd();
    }
  }

  private static List<Path> bundles(Optional<String> feature) throws UsageException, IOException {
    Distribution distribution = Distribution.installed();
    if (feature.isEmpty()) {
      return distribution.bundles();
    }
    if (!distribution.features().contains(feature.get())) {
      String advice = Spelling.suggest(feature.get(), distribution.features());
      throw new UsageException("unknown feature '" + feature.get() + "'; " + advice);
    }
    return distribution.bundlesOf(feature.get());
  }
}
