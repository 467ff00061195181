package org.lanspan.config.file;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.config.syntax.FileProblem;

/**
 * A section of the file with its valid values, which becomes one Config Admin configuration.
 *
 * @param name empty unless there may be many of its kind
 * @param values by option; a list has one for each element
 */
public record ConfigSection(
    SectionDeclaration kind, String name, int line, Map<String, List<Value>> values) {
  /** A String, Integer or Boolean, and where it was written. */
  public record Value(Object value, int line) {
    String text() {
      return value.toString();
    }

    String quoted() {
      return "'" + value + "'";
    }
  }

  public String pid() {
    return kind.many() ? kind.pid() + "~" + name : kind.pid();
  }

  /** How messages speak of it: {@code dns} or {@code link 'iot'}. */
  public String title() {
    return name.isEmpty() ? kind.type() : kind.type() + " '" + name + "'";
  }

  String titleAndLine() {
    return title() + " " + FileProblem.at(line);
  }

  /** Only what was written: the defaults belong to the components. A list is a List of String. */
  public Map<String, Object> properties() {
    Map<String, Object> properties = new LinkedHashMap<>();
    for (OptionDeclaration option : kind.options()) {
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

  /**
   * A line for each option that is on, and that an absent bundle adds to this section. A whole
   * section that nothing reads is reported by the control bundle.
   */
  public List<String> optionsWithoutEffect(Set<String> installed) {
    String message = "'%s' of %s has no effect: the %s bundle is not in this feature";
    return kind.options().stream()
        .filter(it -> !installed.contains(it.bundle()) && !it.bundle().equals(kind.bundle()))
        .filter(it -> !it.quietWithoutBundle() && isOn(it.name()))
        .map(it -> message.formatted(it.name(), title(), it.bundle().replace("org.lanspan.", "")))
        .toList();
  }

  List<Value> list(String option) {
    return values.getOrDefault(option, List.of());
  }

  Optional<Value> get(String option) {
    return list(option).stream().findFirst();
  }

  boolean has(String option) {
    return get(option).isPresent();
  }

  /** Whether the option is set, and not as a flag that is off. */
  boolean isOn(String option) {
    return get(option).filter(value -> !value.value().equals(false)).isPresent();
  }

  /** Empty if the option is not set. */
  String text(String option) {
    return get(option).map(Value::text).orElse("");
  }

  /** The section's first line if the option is not set. */
  int lineOf(String option) {
    return get(option).map(Value::line).orElse(line);
  }

  /** With these values in place of those that the same options had. */
  ConfigSection with(Map<String, List<Value>> others) {
    Map<String, List<Value>> all = new HashMap<>(values);
    all.putAll(others);
    return new ConfigSection(kind, name, line, all);
  }

  ConfigSection named(String newName) {
    return new ConfigSection(kind, newName, line, values);
  }
}
