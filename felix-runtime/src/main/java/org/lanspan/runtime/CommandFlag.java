package org.lanspan.runtime;

/**
 * An option on the command line.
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

  static final CommandFlag HELP = new CommandFlag("--help", "-h", "", Times.ANY, "Show this help");
  static final CommandFlag JSON = toggle("--json", "Report as JSON");
  static final CommandFlag CONFIG =
      new CommandFlag("--config", "-c", "FILE", Times.AT_MOST_ONCE, "The configuration file");
  static final CommandFlag STATE =
      one("--state", "DIR", "State folder; default $LANSPAN_STATE, else the user's own");

  static CommandFlag toggle(String name, String help) {
    return new CommandFlag(name, "", "", Times.AT_MOST_ONCE, help);
  }

  static CommandFlag one(String name, String value, String help) {
    return new CommandFlag(name, "", value, Times.AT_MOST_ONCE, help);
  }

  static CommandFlag required(String name, String value, String help) {
    return new CommandFlag(name, "", value, Times.ONCE, help);
  }

  static CommandFlag many(String name, String value, String help) {
    return new CommandFlag(name, "", value, Times.ANY, help);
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
