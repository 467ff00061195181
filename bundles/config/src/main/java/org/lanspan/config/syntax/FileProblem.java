package org.lanspan.config.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.lanspan.wire.SafeText;

/**
 * One mistake in the configuration file, with its line.
 *
 * @param line counted from 1, or {@link #WHOLE_FILE} or {@link #COMMAND_LINE}
 * @param message the cause, and advice on correcting it
 */
public record FileProblem(int line, String message) {
  public static final int WHOLE_FILE = 0;
  public static final int COMMAND_LINE = -1;

  private static final int KEPT_AT_EACH_END = 300;

  /** A message quotes the file, whose words may be of any length. The advice is at its end. */
  public FileProblem {
    if (message.length() > 2 * KEPT_AT_EACH_END + 3) {
      message =
          message.substring(0, KEPT_AT_EACH_END)
              + "..."
              + message.substring(message.length() - KEPT_AT_EACH_END);
    }
  }

  /** The problem as compilers write theirs, safe for a terminal. */
  public String text(String file) {
    String place =
        switch (line) {
          case COMMAND_LINE -> "command line";
          case WHOLE_FILE -> file;
          default -> file + ":" + line;
        };
    return place + ": " + SafeText.of(message.getBytes(UTF_8)).replace("\\\\", "\\");
  }

  /** Words that point to another line from within a message. */
  public static String at(int line) {
    return line == COMMAND_LINE ? "on the command line" : "on line " + line;
  }
}
