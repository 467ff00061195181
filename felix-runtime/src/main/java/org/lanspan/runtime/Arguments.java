package org.lanspan.runtime;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.control.internal.Request;
import org.lanspan.runtime.container.StateFolder;

/** A parsed command line. A library for this would stay in the memory of every gateway. */
final class Arguments {
  private final Map<String, List<String>> values = new HashMap<>();
  private final List<String> operands = new ArrayList<>();

  private Arguments() {}

  static Arguments parse(Syntax syntax, List<String> words) throws UsageException {
    Arguments arguments = new Arguments();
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
    if (!arguments.has(Flag.HELP)) {
      syntax.checkOperands(arguments.operands);
      for (Flag flag : syntax.flags()) {
        if (flag.times() == Flag.Times.ONCE && !arguments.has(flag)) {
          throw new UsageException(flag.usage() + " is missing");
        }
      }
    }
    return arguments;
  }

  boolean has(Flag flag) {
    return values.containsKey(flag.name());
  }

  List<String> all(Flag flag) {
    return values.getOrDefault(flag.name(), List.of());
  }

  Optional<String> get(Flag flag) {
    return all(flag).stream().findFirst();
  }

  List<String> operands() {
    return operands;
  }

  Request request(Syntax syntax) {
    return new Request(syntax.name(), operands, values);
  }

  Path state() {
    return get(Flag.STATE).map(Path::of).orElseGet(StateFolder::byDefault).toAbsolutePath();
  }

  private void readFlag(Syntax syntax, String word, Iterator<String> rest) throws UsageException {
    String[] parts = word.split("=", 2);
    Flag flag = find(syntax.flagsAndHelp(), parts[0]);
    boolean takesValue = !flag.value().isEmpty();
    if (!takesValue && parts.length > 1) {
      throw new UsageException(parts[0] + " takes no value");
    }
    String value = parts.length > 1 ? parts[1] : takesValue && rest.hasNext() ? rest.next() : "";
    if (takesValue && (value.isBlank() || (parts.length == 1 && value.startsWith("--")))) {
      throw new UsageException(parts[0] + " needs " + flag.value() + " after it");
    }
    if (takesValue && has(flag) && flag.times() != Flag.Times.ANY) {
      throw new UsageException(parts[0] + " is given twice");
    }
    values.computeIfAbsent(flag.name(), name -> new ArrayList<>()).add(value);
  }

  private static Flag find(List<Flag> flags, String typed) throws UsageException {
    for (Flag flag : flags) {
      if (typed.equals(flag.name()) || typed.equals(flag.letter())) {
        return flag;
      }
    }
    String mend = Spelling.suggest(typed, flags.stream().map(Flag::name).toList());
    throw new UsageException("unknown option '" + typed + "'; " + mend);
  }
}
