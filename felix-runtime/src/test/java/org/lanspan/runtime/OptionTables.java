package org.lanspan.runtime;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.config.schema.ValueType;

/** Writes the part of docs/configuration.md that has a table for each section. */
final class OptionTables {
  private static final String START = "<!-- From here on, written by itests/rewrite-options. -->\n";
  private static final String END = "<!-- Up to here. -->\n";
  private static final String SECTION =
      """

      ## `config %s`

      %s PID `%s`.

      | Option | Value | Default | Meaning |
      |---|---|---|---|
      %s""";

  private OptionTables() {}

  static String rewrite(String page, ConfigSchema schema) {
    return page.substring(0, page.indexOf(START))
        + schema.sections().stream().map(OptionTables::table).collect(joining("", START, "\n"))
        + page.substring(page.indexOf(END));
  }

  private static String table(SectionDeclaration section) {
    return SECTION.formatted(
        section.type(),
        section.description(),
        section.pid() + (section.many() ? "~NAME" : ""),
        section.options().stream().map(OptionTables::row).collect(joining()));
  }

  private static String row(OptionDeclaration option) {
    String value = (option.list() ? "list of " : "") + value(option.type());
    return "| `%s` | %s | %s | %s |\n"
        .formatted(option.name(), value, byDefault(option), option.description());
  }

  private static String value(ValueType type) {
    if (type instanceof ValueType.Range range) {
      return range.min() + " to " + range.max();
    } else if (type instanceof ValueType.Choice choice) {
      return code(choice.words(), " or ");
    } else if (type instanceof ValueType.Text text) {
      return switch (text.kind()) {
        case ANY -> "text";
        case ENDPOINT -> "address and port";
        case NAME, MAILBOX -> "DNS name";
        case INTERFACE -> "interface name";
        case NETWORK -> "OpenWrt network";
        case INSTANCE -> "instance name";
        case LINK_WITH_ID -> "link";
        case LINK_OR_SRP -> "link or `srp`";
        case FILE, CERTIFICATES -> "path";
        default -> text.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      };
    }
    return "flag";
  }

  private static String byDefault(OptionDeclaration option) {
    if (option.required()) {
      List<String> others = option.requiredUnless();
      return others.isEmpty() ? "required" : "required, or " + code(others, " or ");
    }
    String text = option.defaults().isEmpty() ? option.unset() : code(option.defaults(), ", ");
    return option.type() instanceof ValueType.Flag
        ? text.replace("true", "1").replace("false", "0")
        : text;
  }

  private static String code(List<String> words, String separator) {
    return words.stream().map(word -> "`" + word + "`").collect(joining(separator));
  }
}
