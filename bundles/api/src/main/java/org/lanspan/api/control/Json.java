package org.lanspan.api.control;

import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** A JSON object for a report. Fields keep their order. */
public final class Json {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Adds a field: a string, a whole number, a boolean, a Json, or a collection or map of those. */
  public Json with(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  /** The object on one line. */
  @Override
  public String toString() {
    return text(fields);
  }

  private static String text(Object value) {
    if (value instanceof Map<?, ?> map) {
      StringJoiner object = new StringJoiner(",", "{", "}");
      map.forEach((name, field) -> object.add(quote(name.toString()) + ":" + text(field)));
      return object.toString();
    }
    if (value instanceof Collection<?> elements) {
      StringJoiner array = new StringJoiner(",", "[", "]");
      elements.forEach(element -> array.add(text(element)));
      return array.toString();
    }
    boolean literal = value instanceof Json || value instanceof Number || value instanceof Boolean;
    return literal ? value.toString() : quote(value.toString());
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
