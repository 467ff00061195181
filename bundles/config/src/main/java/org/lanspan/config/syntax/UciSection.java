package org.lanspan.config.syntax;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.config.syntax.UciLexer.Statement;

/**
 * Parses UCI text into sections, each as it is written and not yet checked against the schema.
 *
 * @param name empty for an anonymous section
 * @param broken whether a statement in it was unreadable, so that an option may seem to be missing
 */
public record UciSection(String type, String name, int line, List<Entry> entries, boolean broken) {
  public static final int MAX_SECTIONS = 1024;

  private static final List<String> KEYWORDS = List.of("config", "option", "list", "package");

  /** An {@code option} or {@code list} statement. */
  public record Entry(boolean list, String name, String value, int line) {}

  public static List<UciSection> parse(String text, FileProblems problems) {
    List<UciSection> sections = new ArrayList<>();
    UciLexer.read(text, problems, statement -> add(statement, sections, problems));
    return sections;
  }

  private static void add(Statement statement, List<UciSection> sections, FileProblems problems) {
    String keyword = keyword(statement.words().get(0));
    String mistake = statement.broken() ? "" : mistake(keyword, statement, sections.isEmpty());
    if (!mistake.isEmpty()) {
      problems.add(statement.line(), mistake);
    }
    boolean broken = statement.broken() || !mistake.isEmpty();
    String first = word(statement, 1);
    String second = word(statement, 2);
    int last = sections.size() - 1;
    if (keyword.equals("config") || Spelling.isNear(keyword, "config")) {
      sections.add(new UciSection(first, second, statement.line(), new ArrayList<>(), broken));
      FileProblems.requireAtMost(MAX_SECTIONS, sections.size(), "sections");
    } else if (broken && last >= 0) {
      UciSection open = sections.get(last);
      sections.set(last, new UciSection(open.type, open.name, open.line, open.entries, true));
    } else if (!broken && !keyword.equals("package")) {
      Entry entry = new Entry(keyword.equals("list"), first, second, statement.line());
      sections.get(last).entries.add(entry);
    }
  }

  /** libuci takes a keyword's first letter for the keyword. */
  private static String keyword(String word) {
    return KEYWORDS.stream().filter(k -> k.substring(0, 1).equals(word)).findAny().orElse(word);
  }

  private static String mistake(String keyword, Statement statement, boolean beforeAnySection) {
    List<String> words = statement.words();
    if (!KEYWORDS.contains(keyword)) {
      return "a line cannot start with '" + keyword + "'; " + Spelling.suggest(keyword, KEYWORDS);
    }
    if (word(statement, 1).isEmpty()) {
      return "'" + keyword + "' needs a name after it, as in: config link 'lan'";
    }
    boolean setting = keyword.equals("option") || keyword.equals("list");
    if (setting && (words.get(1).contains("=") || word(statement, 2).equals("="))) {
      return "'=' is not used here; write: " + keyword + " name 'value'";
    }
    int most = keyword.equals("package") ? 2 : 3;
    if (words.size() > most) {
      String rest = String.join(" ", words.subList(most - 1, words.size()));
      return "too many words; if they are one value, quote it: '" + rest + "'";
    }
    if (setting && words.size() < most) {
      return "'" + words.get(1) + "' has no value; add one, or remove the line";
    }
    return setting && beforeAnySection
        ? "'" + keyword + "' comes before any section; start one, as in: config dns"
        : "";
  }

  private static String word(Statement statement, int index) {
    return index < statement.words().size() ? statement.words().get(index) : "";
  }
}
