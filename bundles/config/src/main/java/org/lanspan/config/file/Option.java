package org.lanspan.config.file;

/** An option of a section. Its name is also the Config Admin property's. */
public record Option(String name, ValueType type, boolean list) {
  static Option one(String name, ValueType type) {
    return new Option(name, type, false);
  }

  static Option list(String name, ValueType type) {
    return new Option(name, type, true);
  }
}
