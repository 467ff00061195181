package org.lanspan.runtime;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.config.file.ConfigFile;
import org.lanspan.config.file.ConfigSection;
import org.lanspan.config.file.ConfigSource;
import org.lanspan.control.internal.Call;
import org.lanspan.control.internal.ControlClient;
import org.lanspan.identity.internal.IdentityFiles;
import org.lanspan.identity.internal.IdentityReport;
import org.lanspan.identity.internal.IdentitySettings;

/** {@code lanspan identity}. A running instance answers; with none, or with a file, this does. */
final class IdentityCommand implements Command {
  @Override
  public Syntax syntax() {
    return new Syntax(
        "identity",
        "",
        "Print the public half of this instance's keys",
        List.of(
            Flag.toggle("--certificate", "The TLS certificate, as PEM"),
            Flag.toggle("--tlsa", "The TLSA record of its key"),
            Flag.toggle("--ds", "The DS records: trust anchors for signed zones"),
            Flag.CONFIG,
            Flag.STATE,
            Flag.JSON));
  }

  @Override
  public int run(Arguments arguments) {
    if (!arguments.has(Flag.CONFIG) && new ControlClient(arguments.state()).isRunning()) {
      return new RemoteCommand(syntax()).run(arguments);
    }
    ConfigFile settings =
        ConfigFile.read(
            new ConfigSource(arguments.get(Flag.CONFIG).map(Path::of), List.of(), List.of()));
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
        .print(new Call(arguments.request(syntax()), System.out::println, System.err::println));
  }
}
