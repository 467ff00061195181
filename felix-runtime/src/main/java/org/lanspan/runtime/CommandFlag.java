package org.lanspan.runtime;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lanspan.api.command.CommandSyntax;

/**
 * One option of a command, such as {@code --config FILE}.
 *
 * @param letter its short form, such as {@code -c}, or empty
 * @param value what follows it, such as {@code FILE}; empty for a switch
 */
record CommandFlag(String name, String letter, String value, Times times, String help) {
  /** How often it may be given. */
  enum Times {
    AT_MOST_ONCE,
    ONCE,
    ANY
  }

  private static final Pattern FORM = Pattern.compile("(?:(-\\w)\\|)?(--[\\w-]+)(?: (\\S+))?");

  static final CommandFlag HELP = of("[-h|--help]...: Show this help");
  static final CommandFlag JSON = of("[--json]: Report as JSON");
  static final CommandFlag CONFIG = of("[-c|--config FILE]: The configuration file");
  static final CommandFlag STATE =
      of("[--state DIR]: State folder; default $LANSPAN_STATE, else the user's own");

  /** Reads one of {@link CommandSyntax#flags}, or throws IllegalArgumentException. */
  static CommandFlag of(String description) {
    String[] parts = description.split(": ", 2);
    String typed = parts[0];
    Times times = Times.ONCE;
    if (typed.startsWith("[") && (typed.endsWith("]") || typed.endsWith("]..."))) {
      times = typed.endsWith("]") ? Times.AT_MOST_ONCE : Times.ANY;
      typed = typed.substring(1, typed.lastIndexOf(']'));
    }
    Matcher form = FORM.matcher(typed);
    if (parts.length < 2 || !form.matches()) {
      throw new IllegalArgumentException(
          "'" + description + "' is not like '[--name VALUE]: Help'");
    }
    String letter = Objects.toString(form.group(1), "");
    return new CommandFlag(
        form.group(2), letter, Objects.toString(form.group(3), ""), times, parts[1]);
  }

  /** As it stands in the help, such as {@code -c, --config FILE}. */
  String forms() {
    return ((letter.isEmpty() ? "" : letter + ", ") + name + " " + value).strip();
  }

  /** As it stands in a usage line. */
  String usage() {
    String typed = ((letter.isEmpty() ? name : letter) + " " + value).strip();
    return switch (times) {
      case ONCE -> typed;
      case AT_MOST_ONCE -> "[" + typed + "]";
      case ANY -> "[" + typed + "]...";
    };
  }
}
