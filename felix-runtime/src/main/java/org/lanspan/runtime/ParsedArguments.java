package org.lanspan.runtime;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.runtime.container.StateFolder;

/**
 * Parses a command line by its command's syntax, and holds the flags, operands and state folder. A
 * library for this would stay in the memory of every gateway.
 */
final class ParsedArguments {
  private final Map<String, List<String>> values = new HashMap<>();
  private final List<String> operands = new ArrayList<>();

  private final Path state;

  private ParsedArguments(Path state) {
    this.state = state;
  }

  static ParsedArguments parse(CommandUsage syntax, List<String> words) throws UsageException {
    ParsedArguments arguments = new ParsedArguments(stateIn(words));
    for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (word.equals("--")) {
        rest.forEachRemaining(arguments.operands::add);
      } else if (word.startsWith("-")) {
        arguments.readFlag(syntax, word, rest);
      } else {
        arguments.operands.add(word);
      }
    }
    if (!arguments.has(CommandFlag.HELP)) {
      syntax.checkOperands(arguments.operands);
      for (CommandFlag flag : syntax.flags()) {
        if (flag.times() == CommandFlag.Times.ONCE && !arguments.has(flag)) {
          throw new UsageException(flag.usage() + " is missing");
        }
      }
    }
    return arguments;
  }

  /**
   * The state folder, which is needed before the syntax is known, as updates there may change it.
   */
  static Path stateIn(List<String> words) {
    String chosen = "";
    for (int at = 0; at < words.size() && !words.get(at).equals("--"); at++) {
      if (words.get(at).startsWith("--state=")) {
        chosen = words.get(at).split("=", 2)[1];
      } else if (at > 0 && words.get(at - 1).equals("--state")) {
        chosen = words.get(at);
      }
    }
    return (chosen.isEmpty() ? StateFolder.byDefault() : Path.of(chosen)).toAbsolutePath();
  }

  boolean has(CommandFlag flag) {
    return values.containsKey(flag.name());
  }

  List<String> all(CommandFlag flag) {
    return values.getOrDefault(flag.name(), List.of());
  }

  Optional<String> get(CommandFlag flag) {
    return all(flag).stream().findFirst();
  }

  List<String> operands() {
    return operands;
  }

  ControlRequest request(CommandUsage syntax) {
    return new ControlRequest(syntax.name(), operands, values);
  }

  Path state() {
    return state;
  }

  private void readFlag(CommandUsage syntax, String word, Iterator<String> rest)
      throws UsageException {
    String[] parts = word.split("=", 2);
    CommandFlag flag = find(syntax.flagsAndHelp(), parts[0]);
    boolean takesValue = !flag.value().isEmpty();
    if (!takesValue && parts.length > 1) {
      throw new UsageException(parts[0] + " takes no value");
    }
    String value = parts.length > 1 ? parts[1] : takesValue && rest.hasNext() ? rest.next() : "";
    if (takesValue && (value.isBlank() || (parts.length == 1 && value.startsWith("--")))) {
      throw new UsageException(parts[0] + " needs " + flag.value() + " after it");
    }
    if (takesValue && has(flag) && flag.times() != CommandFlag.Times.ANY) {
      throw new UsageException(parts[0] + " is given twice");
    }
    values.computeIfAbsent(flag.name(), name -> new ArrayList<>()).add(value);
  }

  private static CommandFlag find(List<CommandFlag> flags, String typed) throws UsageException {
    for (CommandFlag flag : flags) {
      if (typed.equals(flag.name()) || typed.equals(flag.letter())) {
        return flag;
      }
    }
    String advice = Spelling.suggest(typed, flags.stream().map(CommandFlag::name).toList());
    throw new UsageException("unknown option '" + typed + "'; " + advice);
  }
}
