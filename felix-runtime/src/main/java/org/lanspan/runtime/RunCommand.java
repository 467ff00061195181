package org.lanspan.runtime;

import static org.lanspan.api.control.ControlCommand.WRONG_USAGE;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.runtime.container.BootSet;
import org.lanspan.runtime.container.Distribution;
import org.lanspan.runtime.container.Scratch;

/** {@code lanspan run}. */
final class RunCommand implements Command {
  private static final Flag LINK = Flag.many("--link", "IFACE", "Serve this interface too");
  private static final Flag LISTEN =
      Flag.many("--listen", "ADDR:PORT", "Listen here, in place of the file's addresses");
  private static final Flag FEATURE =
      Flag.one(
          "--feature", "NAME", "Start only this feature's bundles; default gateway, which is all");

  @Override
  public Syntax syntax() {
    return new Syntax(
        "run",
        "",
        "Serve in the foreground until stopped; SIGHUP reloads",
        List.of(Flag.CONFIG, LINK, LISTEN, FEATURE, Flag.STATE));
  }

  @Override
  public int run(Arguments arguments) throws UsageException, IOException {
    List<Path> bundles = bundles(arguments.get(FEATURE));
    ConfigSource source =
        new ConfigSource(
            arguments.get(Flag.CONFIG).map(Path::of), arguments.all(LINK), arguments.all(LISTEN));
    ConfigFile settings = ConfigFile.read(source);
    // An updated adapter may know options that the shipped schema does not, and judges for itself.
    if (!settings.problems().isEmpty()
        && !BootSet.isUpdated("org.lanspan.config", arguments.state())) {
      settings.errors().forEach(System.err::println);
      return WRONG_USAGE;
    }
    if (settings.links().isEmpty()) {
      InterfaceHint.lines().forEach(System.err::println);
      if (source.file().isEmpty() && source.listen().isEmpty()) {
        return WRONG_USAGE;
      }
    }
    try (Scratch scratch = Scratch.create();
        Instance instance = new Instance(arguments.state(), scratch)) {
      if (bundles.stream().anyMatch(jar -> jar.endsWith("org.lanspan.dns.jar"))) {
        Ports.requireOne(settings.listen());
      }
      instance.start(
          BootSet.updated(bundles, arguments.state(), scratch.path()), source, settings.links());
      return instance.awaitEnd();
    }
  }

  private static List<Path> bundles(Optional<String> feature) throws UsageException, IOException {
    Distribution distribution = Distribution.installed();
    if (feature.isEmpty()) {
      return distribution.bundles();
    }
    if (!distribution.features().contains(feature.get())) {
      String mend = Spelling.suggest(feature.get(), distribution.features());
      throw new UsageException("unknown feature '" + feature.get() + "'; " + mend);
    }
    return distribution.bundlesOf(feature.get());
  }
}
