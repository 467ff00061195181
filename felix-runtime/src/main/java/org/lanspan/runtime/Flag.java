package org.lanspan.runtime;

/**
 * An option on the command line.
 *
 * @param letter its short form, such as {@code -c}, or empty
 * @param value what follows it, such as {@code FILE}; empty for a switch
 */
record Flag(String name, String letter, String value, Times times, String help) {
  /** How often it may be given. */
  enum Times {
    AT_MOST_ONCE,
    ONCE,
    ANY
  }

  static final Flag HELP = new Flag("--help", "-h", "", Times.ANY, "Show this help");
  static final Flag JSON = toggle("--json", "Report as JSON");
  static final Flag CONFIG =
      new Flag("--config", "-c", "FILE", Times.AT_MOST_ONCE, "The configuration file");
  static final Flag STATE =
      one("--state", "DIR", "State folder; default $LANSPAN_STATE, else the user's own");

  static Flag toggle(String name, String help) {
    return new Flag(name, "", "", Times.AT_MOST_ONCE, help);
  }

  static Flag one(String name, String value, String help) {
    return new Flag(name, "", value, Times.AT_MOST_ONCE, help);
  }

  static Flag required(String name, String value, String help) {
    return new Flag(name, "", value, Times.ONCE, help);
  }

  static Flag many(String name, String value, String help) {
    return new Flag(name, "", value, Times.ANY, help);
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
