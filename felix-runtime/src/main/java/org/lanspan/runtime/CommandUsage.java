package org.lanspan.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.Table;

/**
 * One command's syntax, from which its usage line and its help are made.
 *
 * @param name one word, or two as in {@code srp list}
 * @param operands such as {@code NAME [TYPE]}: brackets make one optional, and dots allow many
 */
record CommandUsage(String name, String operands, String summary, List<CommandFlag> flags) {
  private static final int MOST_FLAGS_IN_USAGE = 6;

  /** Reads the attributes of a {@link CommandSyntax}, or throws IllegalArgumentException. */
  static CommandUsage of(Map<String, List<String>> attributes) {
    Function<String, String> text =
        key -> String.join(",", attributes.getOrDefault(key, List.of()));
    if (text.apply("name").isBlank()) {
      throw new IllegalArgumentException("it has no name");
    }
    List<CommandFlag> flags = new ArrayList<>();
    attributes.getOrDefault("flags", List.of()).forEach(flag -> flags.add(CommandFlag.of(flag)));
    flags.add(CommandFlag.STATE);
    if (!text.apply("json").equals("false")) {
      flags.add(CommandFlag.JSON);
    }
    return new CommandUsage(
        text.apply("name"), text.apply("operands"), text.apply("summary"), flags);
  }

  List<String> words() {
    return List.of(name.split(" "));
  }

  List<CommandFlag> flagsAndHelp() {
    return Stream.concat(flags.stream(), Stream.of(CommandFlag.HELP)).toList();
  }

  void checkOperands(List<String> given) throws UsageException {
    List<String> expected = operands.isEmpty() ? List.of() : List.of(operands.split(" "));
    if (given.size() > expected.size() && !operands.contains("...")) {
      throw new UsageException("unexpected '" + given.get(expected.size()) + "'");
    }
    if (given.size() < expected.size() && !expected.get(given.size()).startsWith("[")) {
      throw new UsageException(expected.get(given.size()) + " is missing");
    }
  }

  String usage() {
    StringJoiner usage =
        new StringJoiner(" ").add(("Usage: lanspan " + name + " " + operands).strip());
    if (flags.size() > MOST_FLAGS_IN_USAGE) {
      usage.add("[OPTION]...");
    } else {
      flags.forEach(flag -> usage.add(flag.usage()));
    }
    return usage.toString();
  }

  String help() {
    Table table = new Table();
    for (CommandFlag flag : flagsAndHelp()) {
      table.row("  " + flag.forms(), flag.help());
    }
    return usage() + "\n\n" + summary + ".\n\n" + String.join("\n", table.lines());
  }
}
