package org.lanspan.config.file;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A section with valid values: one Config Admin configuration.
 *
 * @param name empty unless there may be many of its kind
 * @param values by option; a list has one for each element
 */
public record ConfigSection(
    SectionType kind, String name, int line, Map<String, List<Value>> values) {
  /** A String, Integer or Boolean, and where it was written. */
  public record Value(Object value, int line) {
    String text() {
      return value.toString();
    }
  }

  public String pid() {
    return kind.many() ? kind.pid() + "~" + name : kind.pid();
  }

  /** How messages speak of it: {@code dns} or {@code link 'iot'}. */
  public String title() {
    return name.isEmpty() ? kind.type() : kind.type() + " '" + name + "'";
  }

  /** Only what was written: the defaults belong to the components. A list is a List of String. */
  public Map<String, Object> properties() {
    Map<String, Object> properties = new LinkedHashMap<>();
    for (Option option : kind.options()) {
      List<Value> written = list(option.name());
      if (!written.isEmpty()) {
        properties.put(
            option.name(),
            option.list()
                ? written.stream().map(Value::text).distinct().toList()
                : written.get(0).value());
      }
    }
    return properties;
  }

  List<Value> list(String option) {
    return values.getOrDefault(option, List.of());
  }

  Optional<Value> get(String option) {
    return list(option).stream().findFirst();
  }

  /** The option's value, or this default placed on the section's first line. */
  Value get(String option, String otherwise) {
    return get(option).orElse(new Value(otherwise, line));
  }

  ConfigSection named(String newName) {
    return new ConfigSection(kind, newName, line, values);
  }

  static List<ConfigSection> ofType(String type, List<ConfigSection> all) {
    return all.stream().filter(section -> section.kind.type().equals(type)).toList();
  }
}
