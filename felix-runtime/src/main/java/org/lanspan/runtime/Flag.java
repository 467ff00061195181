package org.lanspan.runtime;

/**
 * An option on the command line.
 *
 * @param letter its short form, such as {@code -c}, or empty
 * @param value what follows it, such as {@code FILE}; empty for a switch
 */
record Flag(String name, String letter, String value, boolean repeatable, String help) {
  static final Flag HELP = new Flag("--help", "-h", "", true, "Show this help");
  static final Flag JSON = toggle("--json", "Report as JSON");
  static final Flag CONFIG = new Flag("--config", "-c", "FILE", false, "The configuration file");
  static final Flag STATE =
      one("--state", "DIR", "State folder; default $LANSPAN_STATE, else the user's own");

  static Flag toggle(String name, String help) {
    return new Flag(name, "", "", false, help);
  }

  static Flag one(String name, String value, String help) {
    return new Flag(name, "", value, false, help);
  }

  static Flag many(String name, String value, String help) {
    return new Flag(name, "", value, true, help);
  }
}
