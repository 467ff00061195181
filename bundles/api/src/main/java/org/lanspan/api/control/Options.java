package org.lanspan.api.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads Config Admin's properties as text, so that a bad value is left out and can be named. */
public final class Options {
  private final Map<String, ?> properties;
  private final List<String> problems = new ArrayList<>();

  public Options(Map<String, ?> properties) {
    this.properties = properties;
  }

  /** The option's first good value, or the fallback. */
  public <T> T one(String option, Function<String, T> parse, T fallback) {
    List<T> values = all(option, parse);
    return values.isEmpty() ? fallback : values.get(0);
  }

  /** The values for which {@code parse} throws no IllegalArgumentException. */
  public <T> List<T> all(String option, Function<String, T> parse) {
    List<T> values = new ArrayList<>();
    for (String text : texts(option)) {
      try {
        if (!text.isEmpty()) {
          values.add(parse.apply(text));
        }
      } catch (IllegalArgumentException e) {
        problems.add("option " + option + ": " + e.getMessage());
      }
    }
    return List.copyOf(values);
  }

  /** Every value, empty ones too, for a list that must not lose any. */
  public List<String> texts(String option) {
    List<String> texts = new ArrayList<>();
    items(properties.get(option)).forEach(item -> texts.add(item.toString()));
    return texts;
  }

  /** One for each bad value read so far. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  private static Iterable<?> items(@Nullable Object value) {
    if (value instanceof Object[] array) {
      return List.of(array);
    }
    if (value instanceof Iterable<?> many) {
      return many;
    }
    return value == null ? List.of() : List.of(value);
  }
}
