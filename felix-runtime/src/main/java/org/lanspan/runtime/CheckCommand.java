package org.lanspan.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSection;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.runtime.container.BootBundles;

/** {@code lanspan check}: validates a configuration file. */
final class CheckCommand implements CliCommand {
  @Override
  public CommandUsage syntax() {
    return new CommandUsage(
        "check",
        "[FILE]",
        "Validate a configuration file",
        List.of(CommandFlag.CONFIG, CommandFlag.JSON, CommandFlag.STATE));
  }

  @Override
  public int run(ParsedArguments arguments) throws UsageException, IOException {
    List<String> files =
        Stream.concat(arguments.all(CommandFlag.CONFIG).stream(), arguments.operands().stream())
            .toList();
    if (files.size() != 1) {
      throw new UsageException("name one file to check");
    }
    String file = files.get(0);
    ConfigSource source = new ConfigSource(Optional.of(Path.of(file)), List.of(), List.of());
    ConfigFile settings = ConfigFile.read(source, BootBundles.schema(arguments.state()));
    boolean valid = settings.problems().isEmpty();
    List<ConfigSection> sections = valid ? settings.sections() : List.of();
    if (arguments.has(CommandFlag.JSON)) {
      Map<String, Object> byPid = new LinkedHashMap<>();
      sections.forEach(section -> byPid.put(section.pid(), section.properties()));
      System.out.println(settings.json().with("configurations", byPid));
    } else if (valid) {
      List<String> titles = sections.stream().map(ConfigSection::title).toList();
      System.out.println(
          file + ": ok: " + (titles.isEmpty() ? "empty" : String.join(", ", titles)));
    } else {
      settings.errors().forEach(System.err::println);
    }
    return valid ? ControlCommand.DONE : ControlCommand.WRONG_USAGE;
  }
}
