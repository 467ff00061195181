package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lanspan.runtime.container.Distribution;

/** The syntax tables in docs/commands.md are those that the commands' descriptions give. */
class CommandsManualIT {
  private static final Path PAGE = Path.of("../docs/commands.md");

  @Test
  void theManualListsEveryCommandAndOption() throws IOException {
    StringBuilder commands = new StringBuilder(row("Command", "Does") + "|---|---|\n");
    StringBuilder options =
        new StringBuilder(row("Command", "Option", "Meaning") + "|---|---|---|\n");
    Distribution distribution = new Distribution(Path.of("target/lanspan"));
    for (CliCommand command : CommandTable.read(distribution, Path.of("target/no-state"))) {
      CommandUsage syntax = command.syntax();
      commands.append(row(code(syntax.usage().replace("Usage: lanspan ", "")), syntax.summary()));
      for (CommandFlag flag : syntax.flags()) {
        if (!List.of(CommandFlag.STATE, CommandFlag.JSON).contains(flag)) {
          String repeats = flag.times() == CommandFlag.Times.ANY ? "; may be repeated" : "";
          options.append(row(code(syntax.name()), code(flag.forms()), flag.help() + repeats));
        }
      }
    }
    String page = withTable(withTable(Files.readString(PAGE), commands), options);
    Path fresh = Files.writeString(Path.of("target/commands.md"), page);

    assertThat(Files.readString(PAGE))
        .withFailMessage("A command has changed. Copy %s to docs/.", fresh.toAbsolutePath())
        .isEqualTo(page);
  }

  /** Replaces the page's table that has the same heading row. */
  private static String withTable(String page, StringBuilder table) {
    String heading = table.substring(0, table.indexOf("\n") + 1);
    assertThat(page).contains(heading);
    return page.replaceFirst(
        "\\Q" + heading + "\\E(\\|.*\n)*", Matcher.quoteReplacement(table.toString()));
  }

  private static String row(String... cells) {
    return Stream.of(cells)
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  private static String code(String text) {
    return "`" + text + "`";
  }
}
