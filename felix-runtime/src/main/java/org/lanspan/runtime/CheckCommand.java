package org.lanspan.runtime;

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

/** {@code lanspan check}. */
final class CheckCommand implements CliCommand {
  private static final CommandFlag STATE =
      CommandFlag.of("[--state DIR]: Taken, as by every command, but not needed");

  @Override
  public CommandUsage syntax() {
    return new CommandUsage(
        "check",
        "[FILE]",
        "Validate a configuration file",
        List.of(CommandFlag.CONFIG, CommandFlag.JSON, STATE));
  }

  @Override
  public int run(ParsedArguments arguments) throws UsageException {
    List<String> files =
        Stream.concat(arguments.all(CommandFlag.CONFIG).stream(), arguments.operands().stream())
            .toList();
    if (files.size() != 1) {
      throw new UsageException("name one file to check");
    }
    String file = files.get(0);
    ConfigFile settings =
        ConfigFile.read(new ConfigSource(Optional.of(Path.of(file)), List.of(), List.of()));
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
