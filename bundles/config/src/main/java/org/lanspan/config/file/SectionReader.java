package org.lanspan.config.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.file.UciSection.Entry;
import org.lanspan.config.file.ValueType.Text;
import org.lanspan.config.syntax.Spelling;

/** Holds each written section to its schema. */
final class SectionReader {
  private final List<SectionType> kinds = SectionType.all();
  private final Path folder;
  private final Problems problems;
  private int valueCount;

  SectionReader(Path folder, Problems problems) {
    this.folder = folder;
    this.problems = problems;
  }

  /** The section with those of its values that are valid; empty if it cannot be placed at all. */
  Optional<ConfigSection> read(UciSection written) {
    Optional<SectionType> found =
        kinds.stream().filter(kind -> kind.type().equals(written.type())).findAny();
    if (found.isEmpty()) {
      String mend = Spelling.suggest(written.type(), kinds.stream().map(k -> k.type()).toList());
      report(written, "unknown section '" + written.type() + "'; " + mend);
      return Optional.empty();
    }
    SectionType kind = found.get();
    int known = problems.size();
    Map<String, List<Value>> values = new HashMap<>();
    written.entries().forEach(entry -> add(entry, kind, values));
    if (problems.size() == known) {
      for (Option option : kind.options()) {
        String name = option.name();
        if (kind.required(values.keySet()).contains(name) && !values.containsKey(name)) {
          String keyword = option.list() ? "list" : "option";
          report(written, "'%s' is missing; add: %s %s '...'".formatted(name, keyword, name));
        }
      }
    }
    return name(
        written, new ConfigSection(kind, "", written.line(), values), problems.size() > known);
  }

  private Optional<ConfigSection> name(UciSection written, ConfigSection section, boolean faulty) {
    String valid = written.name().replaceAll("[^A-Za-z0-9_]", "_");
    if (!valid.equals(written.name())) {
      report(written, "a section's name has only letters, digits and '_'; use '" + valid + "'");
    }
    if (!section.kind().many()) {
      return Optional.of(section);
    }
    String name = valid.isEmpty() ? section.kind().defaultName(section) : valid;
    if (name.isEmpty() && !faulty) {
      report(written, "this section needs a name, as in: config " + written.type() + " 'main'");
    }
    return name.isEmpty() ? Optional.empty() : Optional.of(section.named(name));
  }

  private void add(Entry entry, SectionType kind, Map<String, List<Value>> values) {
    Optional<Option> found = option(kind, entry.name());
    if (found.isEmpty()) {
      report(entry, "unknown option '" + entry.name() + "'; " + whereToFind(entry.name(), kind));
      return;
    }
    Option option = found.get();
    List<Value> earlier = values.getOrDefault(option.name(), List.of());
    if (entry.list() && !option.list()) {
      report(entry, "'" + option.name() + "' takes one value; write 'option' for 'list'");
    } else if (!entry.list() && !earlier.isEmpty()) {
      String mend = option.list() ? "write 'list' on each line to give several" : "keep one";
      String where = Problem.at(earlier.get(0).line());
      report(entry, "'" + option.name() + "' is already set " + where + "; " + mend);
    } else {
      for (String text : elements(option, entry.value().strip())) {
        Problems.requireAtMost(UciLexer.MAX_WORDS, ++valueCount, "words");
        try {
          Value value = new Value(option.type().parse(text, folder), entry.line());
          values.computeIfAbsent(option.name(), name -> new ArrayList<>()).add(value);
        } catch (IllegalArgumentException e) {
          report(entry, option.name() + ": " + e.getMessage());
        }
      }
    }
  }

  /** As on OpenWrt, an empty value is unset, and spaces may part a list's elements. */
  private static List<String> elements(Option option, String value) {
    if (value.isEmpty()) {
      return List.of();
    }
    boolean holdsSpaces =
        List.of(Text.ANY, Text.NAME, Text.INSTANCE, Text.FILE).contains(option.type());
    return option.list() && !holdsSpaces
        ? List.of(value.split("\\s+", UciLexer.MAX_WORDS + 1))
        : List.of(value);
  }

  private String whereToFind(String name, SectionType kind) {
    return kinds.stream()
        .filter(other -> option(other, name).isPresent())
        .findFirst()
        .map(other -> "it belongs in 'config " + other.type() + "'")
        .orElse(Spelling.suggest(name, kind.options().stream().map(Option::name).toList()));
  }

  private static Optional<Option> option(SectionType kind, String name) {
    return kind.options().stream().filter(option -> option.name().equals(name)).findAny();
  }

  private void report(Entry entry, String message) {
    problems.add(new Problem(entry.line(), message));
  }

  private void report(UciSection section, String message) {
    if (!section.broken()) {
      problems.add(new Problem(section.line(), message));
    }
  }
}
