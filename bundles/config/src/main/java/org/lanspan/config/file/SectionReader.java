package org.lanspan.config.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.config.file.ConfigSection.Value;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.config.schema.SectionDeclaration;
import org.lanspan.config.schema.ValueType;
import org.lanspan.config.syntax.FileProblem;
import org.lanspan.config.syntax.FileProblems;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.config.syntax.UciLexer;
import org.lanspan.config.syntax.UciSection;
import org.lanspan.config.syntax.UciSection.Entry;

/** Checks a UCI section against the schema, and parses its values. */
final class SectionReader {
  private final List<SectionDeclaration> kinds;
  private final Path folder;
  private final FileProblems problems;
  private int valueCount;

  SectionReader(List<SectionDeclaration> kinds, Path folder, FileProblems problems) {
    this.kinds = kinds;
    this.folder = folder;
    this.problems = problems;
  }

  /** The section with those of its values that are valid; empty if it cannot be placed at all. */
  Optional<ConfigSection> read(UciSection written) {
    SectionDeclaration kind =
        kinds.stream().filter(it -> it.type().equals(written.type())).findAny().orElse(null);
    if (kind == null) {
      String advice = Spelling.suggest(written.type(), kinds.stream().map(k -> k.type()).toList());
      report(written, "unknown section '" + written.type() + "'; " + advice);
      return Optional.empty();
    }

    int known = problems.size();
    Map<String, List<Value>> values = new HashMap<>();
    written.entries().forEach(entry -> add(entry, kind, values));
    if (problems.size() == known) {
      for (OptionDeclaration option : kind.options()) {
        String name = option.name();
        if (option.isMissingFrom(values.keySet())) {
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
    String name = valid.isEmpty() ? defaultName(section) : valid;
    if (name.isEmpty() && !faulty) {
      report(written, "this section needs a name, as in: config " + written.type() + " 'main'");
    }
    return name.isEmpty() ? Optional.empty() : Optional.of(section.named(name));
  }

  /**
   * A link takes its network's or interface's as one label: {@code eth0.10} gives {@code eth0-10}.
   */
  private static String defaultName(ConfigSection section) {
    String place = section.text(section.has("network") ? "network" : "interface");
    return section.kind().type().equals("link") ? place.replaceAll("[^A-Za-z0-9_]+", "-") : "";
  }

  private void add(Entry entry, SectionDeclaration kind, Map<String, List<Value>> values) {
    OptionDeclaration option = kind.option(entry.name()).orElse(null);
    if (option == null) {
      report(entry, "unknown option '" + entry.name() + "'; " + whereToFind(entry.name(), kind));
      return;
    }

    List<Value> earlier = values.getOrDefault(option.name(), List.of());
    if (entry.list() && !option.list()) {
      report(entry, "'" + option.name() + "' takes one value; write 'option' for 'list'");
    } else if (!entry.list() && !earlier.isEmpty()) {
      String advice = option.list() ? "write 'list' on each line to give several" : "keep one";
      String where = FileProblem.at(earlier.get(0).line());
      report(entry, "'" + option.name() + "' is already set " + where + "; " + advice);
    } else {
      for (String text : elements(option, entry.value().strip())) {
        FileProblems.requireAtMost(UciLexer.MAX_WORDS, ++valueCount, "words");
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
  private static List<String> elements(OptionDeclaration option, String value) {
    if (value.isEmpty()) {
      return List.of();
    }
    boolean holdsSpaces = option.type() instanceof ValueType.Text text && text.holdsSpaces();
    return option.list() && !holdsSpaces
        ? List.of(value.split("\\s+", UciLexer.MAX_WORDS + 1))
        : List.of(value);
  }

  private String whereToFind(String name, SectionDeclaration kind) {
    return kinds.stream()
        .filter(other -> other.option(name).isPresent())
        .findFirst()
        .map(other -> "it belongs in 'config " + other.type() + "'")
        .orElse(
            Spelling.suggest(name, kind.options().stream().map(OptionDeclaration::name).toList()));
  }

  private void report(Entry entry, String message) {
    problems.add(entry.line(), message);
  }

  private void report(UciSection section, String message) {
    if (!section.broken()) {
      problems.add(section.line(), message);
    }
  }
}
