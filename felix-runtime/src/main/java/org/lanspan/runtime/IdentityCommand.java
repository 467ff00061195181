package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSection;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.RequestInvocation;
import org.lanspan.identity.keys.IdentityFiles;
import org.lanspan.identity.keys.IdentityReport;
import org.lanspan.identity.keys.IdentitySettings;
import org.lanspan.runtime.container.BootBundles;

/**
 * {@code lanspan identity}: asks the running instance for its public keys, or reads them from the
 * state folder if none runs or a configuration file is given.
 */
record IdentityCommand(CommandUsage syntax) implements CliCommand {
  @Override
  public int run(ParsedArguments arguments) throws IOException {
    if (!arguments.has(CommandFlag.CONFIG) && new ControlClient(arguments.state()).isRunning()) {
      return new InstanceCommand(syntax).run(arguments);
    }
    ConfigSource source =
        new ConfigSource(arguments.get(CommandFlag.CONFIG).map(Path::of), List.of(), List.of());
    ConfigFile settings = ConfigFile.read(source, BootBundles.schema(arguments.state()));
    if (!settings.problems().isEmpty()) {
      settings.errors().forEach(System.err::println);
      return ControlCommand.WRONG_USAGE;
    }
    Map<String, Object> dns =
        settings.sections().stream()
            .filter(section -> section.pid().equals("org.lanspan.dns"))
            .map(ConfigSection::properties)
            .findAny()
            .orElse(Map.of());
    IdentityFiles files =
        new IdentityFiles(IdentitySettings.of(arguments.state(), dns), reportedBelow -> {});
    return new IdentityReport(files, List.of())
        .print(
            new RequestInvocation(
                arguments.request(syntax), System.out::println, System.err::println));
  }
}
