package org.lanspan.update.overlay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Takes an OSGi manifest header apart (OSGi Core §1.3.2, §3.3.4) with no framework started. */
public final class ManifestHeader {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

  private ManifestHeader() {}

  /** The header's clauses that start with this package or namespace. */
  public static List<String> clauses(String header, String path) {
    return split(header, ',').stream().filter(clause -> pathOf(clause).equals(path)).toList();
  }

  /** A clause's attributes. One that is not typed as a list has one value. */
  public static Map<String, List<String>> attributes(String clause) {
    Map<String, List<String>> attributes = new HashMap<>();
    for (String parameter : split(clause, ';')) {
      String[] sides = parameter.split("=", 2);
      String value = sides[sides.length - 1].strip();
      if (value.length() > 1 && value.startsWith("\"")) {
        value = value.substring(1, value.length() - 1);
      }
      List<String> values = sides[0].contains(":List") ? split(value, ',') : List.of(value);
      attributes.put(
          sides[0].split(":", 2)[0].strip(),
          values.stream().map(each -> ESCAPE.matcher(each).replaceAll("$1")).toList());
    }
    return attributes;
  }

  /** What a clause starts with: a package, a namespace or a symbolic name. */
  public static String pathOf(String clause) {
    return clause.split(";", 2)[0].strip();
  }

  /** Splits at each separator that is neither quoted nor escaped. */
  private static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int at = 0; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
      quoted ^= text.charAt(at) == '"';
      if (!quoted && text.charAt(at) == separator) {
        parts.add(text.substring(start, at).strip());
        start = at + 1;
      }
    }
    if (start < text.length()) {
      parts.add(text.substring(start).strip());
    }
    return parts;
  }
}
