package org.lanspan.config.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Splits UCI text into statements as libuci does. Single quotes are literal; elsewhere a backslash
 * takes the next character or joins two lines; pieces that touch are one word. Unlike libuci, a
 * quote ends with its line: no option holds a line break, and a lost quote is then found at once.
 */
public final class UciLexer {
  public static final int MAX_WORDS = 30_000;

  private static final String TYPOGRAPHIC_QUOTES = "‘’“”„«»`´";

  /**
   * The words of one statement.
   *
   * @param broken whether it was reported as a problem, so that its last word cannot be trusted
   */
  public record Statement(int line, List<String> words, boolean broken) {}

  private final String text;
  private final FileProblems problems;
  private int position;
  private int line = 1;
  private int wordCount;
  private boolean broken;

  private UciLexer(String text, FileProblems problems) {
    this.text = text + "\n\n";
    this.problems = problems;
  }

  public static void read(String text, FileProblems problems, Consumer<Statement> each) {
    UciLexer lexer = new UciLexer(text, problems);
    while (lexer.position < text.length()) {
      Statement statement = lexer.statement();
      if (!statement.words().isEmpty()) {
        each.accept(statement);
      }
    }
  }

  private Statement statement() {
    int firstLine = line;
    broken = false;
    List<String> words = new ArrayList<>();
    while (peek() != '\n' && peek() != ';') {
      if (peek() == '#') {
        position = text.indexOf('\n', position);
      } else if (isSpace(peek())) {
        position++;
      } else if (!joinLines()) {
        FileProblems.requireAtMost(MAX_WORDS, ++wordCount, "words");
        words.add(word());
      }
    }
    if (text.charAt(position++) == '\n') {
      line++;
    }
    return new Statement(firstLine, words, broken);
  }

  private String word() {
    if (TYPOGRAPHIC_QUOTES.indexOf(peek()) >= 0) {
      fail(peek() + " is not a plain quote; type ' in its place");
    }
    StringBuilder word = new StringBuilder();
    while (!isSpace(peek()) && peek() != '#' && peek() != ';') {
      if (peek() == '\'' || peek() == '"') {
        quoted(word);
      } else {
        character(word, true);
      }
    }
    return word.toString();
  }

  private void quoted(StringBuilder word) {
    char quote = text.charAt(position++);
    while (peek() != quote) {
      if (peek() == '\n') {
        fail("the quote is not closed; end the value with " + quote);
        return;
      }
      character(word, quote == '"');
    }
    position++;
  }

  private void character(StringBuilder word, boolean escapes) {
    if (escapes && peek() == '\\') {
      if (joinLines()) {
        return;
      }
      position++;
    }
    if (peek() == FileText.UNREADABLE) {
      fail("the character after '" + word + "' is not UTF-8; save the file as UTF-8");
    }
    word.append(text.charAt(position++));
  }

  private boolean joinLines() {
    boolean joined = text.startsWith("\\\n", position);
    if (joined) {
      position += 2;
      line++;
    }
    return joined;
  }

  private void fail(String message) {
    if (!broken) {
      problems.add(line, message);
    }
    broken = true;
  }

  private char peek() {
    return text.charAt(position);
  }

  /** Text pasted from a web page is often indented with no-break spaces. */
  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }
}
